import { describe, expect, test } from '@jest/globals';
// prettier-ignore
import {
  clone, DefinitionError, Entity, EnTT, equals, omit, partial, pick, present, Property, rule, Serializable, Validate,
  watch, when,
} from 'entt-models';
import Joi from 'joi';
import { z } from 'zod';
import { brief, codesFrom, refusalOf } from '../support/issues';

const CURRENCY = Symbol('currency');

class Price extends EnTT {
  static scale = 100;
  static #shipping = 5;
  static get shipping() {
    return Price.#shipping;
  }
  static _OPENAPI_METADATA_FACTORY() {
    return { id: {} };
  }

  @Property(Number) id!: number;
  @Property(Number) net = 10;
  @Property(String, { optional: true }) note?: string;
  taxRate = 0.5;
  #discount = 1;
  doubled = () => this.net * 2;

  @Property(Number) get gross() {
    return this.net * (1 + this.taxRate) - this.#discount;
  }
  @Property(String) get label() {
    const { scale, shipping } = this.constructor as typeof Price;
    return `${this.note ?? 'due'} ${this.doubled() * scale + shipping} ${this[CURRENCY]()}`;
  }
  [CURRENCY]() {
    return 'EUR';
  }
}

describe('the code of the source', () => {
  const Draft = omit(Price, ['id', 'note']);

  test('finds its undecorated, #private, static and symbol members, however the instance is made', () => {
    @Entity()
    class Quote extends Draft {
      constructor(values?: { net: number }) {
        super(values);
      }
    }
    const values = { net: 2 };
    const made = [
      Draft.parse(values),
      Draft.create(values),
      new Draft(values),
      clone(Draft.parse(values)),
      new Quote(values),
    ];
    for (const each of made) expect(each.serialize()).toEqual({ net: 2, gross: 2, label: 'due 405 EUR' });
    expect(made[0]).not.toBeInstanceOf(Price);
  });

  test('leaves nothing undeclared in a spread', () => {
    expect({ ...Draft.parse({}) }).toStrictEqual({ net: 10 });
    expect({ ...partial(Price).parse({}) }).toStrictEqual({});
  });

  test('does not bring along what describes the fields of the source', () => {
    expect('_OPENAPI_METADATA_FACTORY' in Draft).toBe(false);
  });
});

describe('reading a field that was left out', () => {
  test('is refused in a getter, though not until it runs', () => {
    const price = omit(Price, ['net']).parse({ id: 1 });
    expect(() => price.serialize()).toThrow(DefinitionError);
    expect(() => price.gross).toThrow('PriceOmit.gross reads Price.net, which was left out: keep "net"');
    expect(() => Object.freeze(price).label).toThrow('PriceOmit.label reads Price.net');
    expect('net' in price).toBe(false);
  });

  test('is fine once a subclass declares the field again', () => {
    class Again extends omit(Price, ['net']) {
      @Property(Number) net!: number;
    }
    expect(Again.parse({ id: 1, net: 2 }).gross).toBe(2);
  });

  class Parcel extends EnTT {
    @Property(Object) limits!: { weight: number };
    @Property(Boolean) isInsured = true;
    @Property(Number) @Validate((weight, parcel) => weight <= parcel.limits.weight) weight!: number;
    @Property(String, { optional: true })
    @Validate(when((_, parcel) => parcel.isInsured, present()))
    policy?: string;
    @Property(Number) @Serializable({ serialize: (size, parcel) => size / parcel.weight }) size = 1;
  }

  test('is refused in a rule or a mapping', () => {
    expect(() => pick(Parcel, ['weight']).parse({ weight: 1 })).toThrow(
      'A rule of ParcelPick.weight reads Parcel.limits',
    );
    expect(() => pick(Parcel, ['size']).parse({}).serialize()).toThrow(
      'The serialize function of ParcelPick.size reads Parcel.weight',
    );
  });

  test('shows a rule the default, if there is one', () => {
    expect(codesFrom(pick(Parcel, ['policy']), {})).toEqual(['policy: cantBeEmpty']);
  });

  test('is an issue where a partial input lacks what a rule counts on', () => {
    expect(codesFrom(partial(Parcel), { weight: 1 })).toEqual(['weight: invalid']);
    expect(codesFrom(partial(Parcel), { weight: 1, limits: { weight: 2 } })).toEqual([]);
  });
});

describe('a getter and setter pair', () => {
  class Person extends EnTT {
    @Property(Number) id!: number;
    #name = 'nobody';
    @Property(String) get name() {
      return this.#name;
    }
    set name(name: string) {
      this.#name = name.trim();
    }
    private _city = 'Oslo';
    @Property(String) get city() {
      return this._city;
    }
    set city(city: string) {
      this._city = city;
    }
    @Property(Number) accessor age = 1;
  }

  test('keeps its state and its default under pick and omit', () => {
    const Draft = omit(Person, ['id']);
    const draft = Draft.parse({ name: ' Ops ', age: 3 });
    expect(draft.serialize()).toEqual({ name: 'Ops', city: 'Oslo', age: 3 });
    expect(equals(clone(draft), draft)).toBe(true);
    expect(pick(Person, ['name']).parse({ age: 3 }).serialize()).toEqual({ name: 'nobody' });
  });

  test('is absent from a partial until it is given', () => {
    const changes = partial(Person).parse({ name: ' Ops ' });
    expect(clone(changes).serialize()).toEqual({ name: 'Ops' });
    changes.patch({ age: 2 });
    expect(changes.serialize()).toEqual({ name: 'Ops', age: 2 });
  });

  test('is watched', () => {
    for (const model of [pick(Person, ['name']), partial(Person)] as any[]) {
      const draft = model.parse({});
      const heard: unknown[] = [];
      watch(draft, ({ propertyName }) => heard.push(propertyName));
      draft.name = ' Ops ';
      expect([heard, draft.serialize()]).toEqual([['name'], { name: 'Ops' }]);
    }
  });
});

test('a source that seals its instances cannot hand on its state, and says so', () => {
  class Sealed extends Price {
    @Property(Number) accessor count = 1;
    constructor() {
      super();
      Object.seal(this);
    }
  }
  expect(pick(Sealed, ['net']).parse({}).serialize()).toEqual({ net: 10 });
  expect(() => pick(Sealed, ['count'])).toThrow('SealedPick.count needs the private state of Sealed');
  expect(() => pick(Sealed, ['net', 'gross']).parse({}).gross).toThrow(DefinitionError);
});

describe.each<[string, any]>([
  ['a function', (stay: any) => stay.from < stay.to],
  ['a rule with fields', rule('invalid', (stay) => stay.from < stay.to, { fields: ['from', 'to'] })],
  ['a method', (stay: any) => stay.isInOrder()],
  ['a getter', (stay: any) => stay.nights > 0],
  ['an async function', async (stay: any) => (await stay.from) < stay.to],
  ['Zod', z.object({ from: z.number(), to: z.number() }).refine(({ from, to }) => from < to)],
])('a rule on the whole model: %s', (_, spec) => {
  @Entity({ rules: [spec] })
  class Stay extends EnTT {
    @Property(Number) id!: number;
    @Property(Number) from!: number;
    @Property(Number) to!: number;
    #least = 1;
    get nights() {
      return this.to - this.from;
    }
    isInOrder() {
      return this.nights >= this.#least;
    }
  }
  const passes = (model: any, input: object) =>
    model.parseAsync(input).then(
      () => true,
      (error: any) => (error.issues ? false : error),
    );

  test('holds where the fields that it reads are there', async () => {
    for (const model of [omit(Stay, ['id']), partial(Stay)]) {
      expect(await passes(model, { from: 2, to: 1 })).toBe(false);
      expect(await passes(model, { from: 1, to: 2 })).toBe(true);
    }
  });

  test('has no say where one is not', async () => {
    for (const model of [omit(Stay, ['id', 'to']), partial(Stay)])
      expect(await passes(model, { from: 2 })).toBe(true);
  });
});

test('a rule that takes in all the fields has no say once one is left out', () => {
  @Entity({ rules: [Joi.object({ id: Joi.required(), name: Joi.string().min(2) })] })
  class Tag extends EnTT {
    @Property(Number) id!: number;
    @Property(String) name!: string;
  }
  expect(codesFrom(omit(Tag, ['id']), { name: 'ab' })).toEqual([]);
  expect(brief(refusalOf(() => omit(Tag, []).parse({ id: 1, name: 'a' })).issues)).toEqual([
    'name: string.min',
  ]);
});
