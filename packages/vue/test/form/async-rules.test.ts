/**
 * @jest-environment jsdom
 * @jest-environment-options {"customExportConditions": ["node"]}
 */
import { afterEach, beforeEach, describe, expect, jest, test } from '@jest/globals';
import { EnTT, minLength, Property, rule, Validate } from 'entt-models';
import { useModelForm, type ModelForm } from 'entt-models/vue';
import { ref } from 'vue';
import { deferred, mount } from '../support/vue';

const isFree = rule('taken', async (name, _, { services }: any) => services.isFree(name), {
  message: 'is taken',
});

class Account extends EnTT {
  @Property(String) @Validate(minLength(2), isFree) name!: string;
  @Property(String, { optional: true }) city?: string;
}

/** A form whose async rule waits for the test to answer it. */
function accountForm() {
  const questions: ({ name: string } & ReturnType<typeof deferred<boolean>>)[] = [];
  const services = {
    isFree: (name: string) => questions[questions.push({ name, ...deferred<boolean>() }) - 1].promise,
  };
  const initial = ref({ name: 'sales' });
  let form!: ModelForm<Account>;
  const page = mount({
    setup: () => ((form = useModelForm(Account, initial, { services })), () => null),
  });
  const ask = async (name: string) => {
    form.field('name').value = name;
    await pass(300);
  };
  return { ...page, form, initial, questions, ask, codes: () => form.issues.map(({ code }) => code) };
}

const pass = (milliseconds = 0) => jest.advanceTimersByTimeAsync(milliseconds);

beforeEach(() => void jest.useFakeTimers());
afterEach(() => void jest.useRealTimers());

describe('async rules', () => {
  test('run once typing pauses, and not before the first edit', async () => {
    const { form, questions, codes } = accountForm();
    await pass(1000);
    for (const name of ['su', 'sup', 'support']) {
      form.field('name').value = name;
      await pass(299);
    }
    expect(questions).toEqual([]);
    await pass(1);
    expect([questions.map(({ name }) => name), form.validating]).toEqual([['support'], true]);
    questions[0].resolve(false);
    await pass();
    expect([codes(), form.validating]).toEqual([['taken'], false]);
  });

  test('are not asked about a value that another rule refuses', async () => {
    const { questions, ask, codes } = accountForm();
    await ask('s');
    expect([questions, codes()]).toEqual([[], ['isTooShort']]);
  });

  test.each([
    [false, true, []],
    [true, false, ['taken']],
  ])('drop an old answer (%s) that arrives after the new one (%s)', async (old, latest, expected) => {
    const { questions, ask, codes } = accountForm();
    await ask('first');
    await ask('second');
    questions[1].resolve(latest);
    await pass();
    questions[0].resolve(old);
    await pass();
    expect(codes()).toEqual(expected);
  });

  test('keep an issue while another field is edited, and drop it with its own value', async () => {
    const { form, questions, ask, codes } = accountForm();
    await ask('support');
    questions[0].resolve(false);
    await pass();
    form.field('city').value = 'Leeds';
    expect(codes()).toEqual(['taken']);
    form.field('name').value = 'billing';
    expect(codes()).toEqual([]);
  });

  test.each([true, false])(
    'decide a submit, without a second question for the last edit (%s)',
    async (answer) => {
      const { form, questions } = accountForm();
      const send = jest.fn();
      form.field('name').value = 'support';
      const outcome = form.submit(send);
      await pass(1000);
      expect([questions.length, form.submitting, send.mock.calls.length]).toEqual([1, true, 0]);
      questions[0].resolve(answer);
      expect(await outcome).toBe(answer);
      expect([send.mock.calls.length, form.field('name').error]).toEqual(
        answer ? [1, undefined] : [0, 'is taken'],
      );
    },
  );

  test('are forgotten by a reset', async () => {
    const { form, questions, ask, codes } = accountForm();
    await ask('support');
    form.reset({ name: 'support' });
    questions[0].resolve(false);
    await pass(1000);
    expect([questions.length, codes(), form.validating]).toEqual([1, [], false]);
  });

  test("hand what they throw to the app's error handler, unless the question is out of date", async () => {
    const { form, questions, ask, errors } = accountForm();
    await ask('first');
    await ask('second');
    questions.forEach(({ name, reject }) => reject(new Error(name)));
    await pass();
    expect([errors, form.validating]).toEqual([[new Error('second')], false]);
  });

  test('fail a submit with what they throw', async () => {
    const { form, questions } = accountForm();
    const outcome = form.submit(() => {});
    questions[0].reject(new Error('offline'));
    await expect(outcome).rejects.toThrow('offline');
    expect(form.submitting).toBe(false);
  });
});

test('a form stops with its component', async () => {
  const { form, initial, questions, unmount } = accountForm();
  form.field('name').value = 'support';
  await pass(100);
  unmount();
  await pass(1000);
  form.field('name').value = 'billing';
  initial.value = { name: 'legal' };
  await pass(1000);
  expect([questions, form.draft.name]).toEqual([[], 'billing']);
});
