import { afterEach, beforeEach, describe, expect, jest, test } from '@jest/globals';
import { defineModel, each, Entity, EnTT, minLength, Property, rule, Validate, when } from 'entt-models';
import { useModelForm } from 'entt-models/vue';
import { inScope } from '../support/vue';

const pass = (milliseconds = 400) => jest.advanceTimersByTimeAsync(milliseconds);
const wait = () => new Promise((resolve) => setTimeout(resolve, 50));

let asked: string[];
const ask = async (text: string) => (asked.push(text), await wait(), !text.includes('bad'));

beforeEach(() => void (jest.useFakeTimers(), (asked = [])));
afterEach(() => void jest.useRealTimers());

class Address extends EnTT {
  @Property(String) country = 'DE';
  @Property(String) street = '';
}

class Company extends EnTT {
  @Property(String) @Validate(minLength(2), async (name, _, { field }) => !!field && ask(name)) name = 'Acme';
  @Property(String, { optional: true })
  @Validate(async (vat, company) => (await wait(), ask(`${company.address.country} ${vat}`)))
  vat?: string;
  @Property(Address) address = new Address();
  @Property([String]) @Validate(each(async (tag) => ask(tag))) tags: string[] = [];
  @Property(Boolean) isListed = false;
  @Property(String)
  @Validate(
    when(
      (_, company) => company.isListed,
      async (ticker) => ask(ticker),
    ),
  )
  ticker = 'ACM';
  @Property(String) note = '';
}

const companyForm = (initial = {}) => inScope(() => useModelForm(Company, initial));

async function typeSlowly(field: { value: unknown }, text: string, pause = 500) {
  for (let length = 1; length <= text.length; length++) {
    field.value = text.slice(0, length);
    await pass(pause);
  }
}

describe('an async rule', () => {
  test('is validating from the edit on, in its own field alone', async () => {
    const form = companyForm();
    const state = () => [form.validating, form.field('name').validating, form.field('note').validating];
    form.field('name').value = 'Apex';
    expect(state()).toEqual([true, true, false]);
    await pass(320);
    expect(state()).toEqual([true, true, false]);
    await pass();
    expect(state()).toEqual([false, false, false]);
  });

  test('is not asked for typing in another field, before its first answer or after it', async () => {
    const form = companyForm();
    await typeSlowly(form.field('note'), 'ab');
    form.field('name').value = 'bad';
    await typeSlowly(form.field('note'), 'cdef', 100);
    await typeSlowly(form.field('note'), 'ghij');
    expect([asked, form.issues.map(({ path }) => path)]).toEqual([['bad'], [['name']]]);
  });

  test('is asked again for what it read after an await, and for nothing beside that', async () => {
    const form = companyForm();
    form.field('vat').value = '1';
    await pass(500);
    await typeSlowly(form.field('address.street'), 'Way');
    await typeSlowly(form.field('address.country'), 'bad land', 200);
    await pass(500);
    expect([asked, form.valid]).toEqual([['DE 1', 'bad land 1'], false]);
    form.field('address.country').value = 'FR';
    expect([form.valid, form.field('vat').validating]).toEqual([true, true]);
  });

  test('hears of an edit that came before it got round to reading', async () => {
    const form = companyForm();
    form.field('vat').value = '1';
    await pass(310);
    form.field('address.country').value = 'bad';
    await pass(1000);
    expect([asked, form.valid]).toEqual([['DE 1', 'bad 1'], false]);
  });

  test('that may read other fields is asked at the first edit of its model', async () => {
    const form = companyForm({ vat: '1' });
    await pass(1000);
    expect(asked).toEqual([]);
    form.field('address.country').value = 'FR';
    await pass(500);
    expect(asked).toEqual(['FR 1']);
  });

  test('inside each is asked about the item that changed, and inside when once the condition holds', async () => {
    const form = companyForm({ tags: ['a', 'b'] });
    form.draft.tags.unshift('bad');
    form.field('isListed').value = true;
    await pass();
    form.draft.tags.reverse();
    await pass();
    expect([asked, form.issues.map(({ path }) => path)]).toEqual([['bad', 'ACM'], [['tags', 2]]]);
  });

  test('that only returns a promise waits for the pause too, once it is known for one', async () => {
    class Account extends EnTT {
      @Property(String) @Validate((name) => ask(name)) name = 'first';
    }
    const form = inScope(() => useModelForm(Account));
    await typeSlowly(form.field('name'), 'bad', 100);
    await pass();
    expect([asked, form.valid]).toEqual([['first', 'bad'], false]);
  });

  test('on the model belongs to the field that it reports at', async () => {
    @Entity({ rules: [rule('booked', async ({ room }) => ask(room), { path: 'room' })] })
    class Booking extends EnTT {
      @Property(String) room = 'a';
      @Property(String) note = '';
    }
    const form = inScope(() => useModelForm(Booking));
    form.field('room').value = 'bad';
    expect([form.field('room').validating, form.field('note').validating]).toEqual([true, false]);
    await pass();
    await typeSlowly(form.field('note'), 'ab');
    expect([asked, form.issues.map(({ path }) => path)]).toEqual([['bad'], [['room']]]);
  });

  test('keeps its answer when its row moves, and asks nothing about the other rows', async () => {
    class Group extends EnTT {
      @Property([Company]) members: Company[] = [];
    }
    const form = inScope(() => useModelForm(Group, { members: [{ vat: '1' }, {}] }));
    form.field('members.1.name').value = 'bad';
    await pass();
    form.draft.members.reverse();
    await pass();
    expect([asked, form.issues.map(({ path }) => path)]).toEqual([['bad'], [['members', 0, 'name']]]);
  });

  test('on a getter that gives a new list each time is asked once for the same contents', async () => {
    class Post extends EnTT {
      @Property(String) text = '';
      @Property([String]) @Validate(async (words) => ask(words.join('+'))) get words() {
        return this.text.trim().split(' ');
      }
    }
    const form = inScope(() => useModelForm(Post));
    for (const text of ['a b', 'a b ', 'a bad']) {
      form.field('text').value = text;
      await pass(2000);
    }
    expect([asked, form.valid, form.validating]).toEqual([['a+b', 'a+bad'], false, false]);
  });

  test('with one bare parameter, as a minifier leaves it, is not asked for another field', async () => {
    const Account = defineModel('Account', {
      name: { type: String, rules: [Function('ask', 'return async n=>ask(n)')(ask)] },
      note: String,
    });
    const form = inScope(() => useModelForm(Account, { name: 'a' }));
    await typeSlowly(form.field('note'), 'a');
    expect(asked).toEqual([]);
  });

  test('is asked after a restore about what was typed, and about no other row', async () => {
    const Group = defineModel('Group', { members: [Company] });
    const [form, next] = [0, 1].map(() => inScope(() => useModelForm(Group, { members: [{}, {}] })));
    form.field('members.1.name').value = 'bad';
    await pass();
    asked = [];
    next.restore(form.snapshot());
    await pass();
    expect([asked, next.valid]).toEqual([['bad'], false]);
  });

  test('gets a real instance, which structuredClone and private methods accept', async () => {
    class Pin extends EnTT {
      @Property(String) @Validate(async (_, pin) => pin.check(structuredClone(pin).code)) code = '';
      #isGood = (code: string) => code === '1234';
      check(code: string) {
        return this.#isGood(code);
      }
    }
    const form = inScope(() => useModelForm(Pin));
    form.field('code').value = '1234';
    expect(await form.validate()).toBe(true);
  });
});

describe('a submit', () => {
  test('asks the rules that an earlier refusal had kept from being reached', async () => {
    let isFree = false;
    class Account extends EnTT {
      @Property(String) @Validate(async () => isFree, async (name) => ask(name)) name = '';
    }
    const form = inScope(() => useModelForm(Account));
    form.field('name').value = 'bad';
    await pass();
    isFree = true;
    const outcome = form.submit(() => {});
    await pass();
    expect([await outcome, form.valid]).toEqual([false, false]);
  });

  test('judges what it sends, whatever is typed while the rules run', async () => {
    const form = companyForm({ vat: '1', address: { country: 'bad' } });
    const outcome = form.submit(() => {});
    form.field('address.country').value = 'FR';
    await pass(1000);
    expect([await outcome, form.valid]).toEqual([false, true]);
  });
});

describe('validate', () => {
  test('asks at once, only within its paths, and takes an answer that still holds', async () => {
    const form = companyForm({ vat: '1' });
    const first = form.validate(['name']);
    await pass(60);
    expect([await first, await form.validate('name'), asked]).toEqual([true, true, ['Acme']]);
  });

  test('answers for what the form holds by then', async () => {
    const form = companyForm();
    const outcome = form.validate('name');
    form.field('name').value = 'bad';
    await pass(120);
    expect([await outcome, form.field('name').error]).toEqual([false, 'is invalid']);
  });
});

describe('a rule that throws while another field is empty', () => {
  const formWith = (check: (name: string, account: any) => Promise<boolean>) =>
    inScope(() =>
      useModelForm(defineModel('Account', { name: { type: String, rules: [check] }, city: String }), {
        name: 'a',
      }),
    );

  test('fails the step, if it did not read that field', async () => {
    const form = formWith(async () => Promise.reject(new Error('offline')));
    await expect(form.validate('name')).rejects.toThrow('offline');
  });

  test('waits for the field, if it did', async () => {
    const form = formWith(async (_, { city }) => ask(city.trim()));
    expect(await form.validate('name')).toBe(true);
    form.field('city').value = 'bad';
    await pass();
    expect(form.field('name').error).toBe('is invalid');
  });
});

describe('a rule that never answers', () => {
  function stalled() {
    const rules = [async (name: string) => name !== 'slow' || new Promise<boolean>(() => {})];
    return inScope(() =>
      useModelForm(defineModel('Account', { name: { type: String, rules } }), { name: 'slow' }),
    );
  }

  test('holds up a step only until its field is edited', async () => {
    const form = stalled();
    const outcome = form.validate();
    form.field('name').value = 'quick';
    expect(await outcome).toBe(true);
  });

  test('holds up neither a step nor a submit past a reset', async () => {
    const form = stalled();
    const step = form.validate();
    void form.submit(() => {});
    form.reset({ name: 'quick' });
    expect([form.submitting, await step, await form.submit(() => {})]).toEqual([false, false, true]);
  });
});
