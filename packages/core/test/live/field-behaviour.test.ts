import { describe, expect, test } from '@jest/globals';
import {
  EnTT,
  Entity,
  Integer,
  Property,
  Validate,
  cast,
  clone,
  create,
  defineModel,
  fake,
  issuesOf,
  min,
  parse,
  parseAsync,
  parseJson,
  serialize,
  watch,
} from 'entt-models';
import { brief, refusalOf } from '../support/issues';

// One model in every spelling, made in every way. Each must behave the same.

const upper = (value: string) => value.toUpperCase();
const trim = (value: string) => value.trim();

@Entity()
class Wrapped extends EnTT {
  @Property(String, { get: upper }) shown = 'a';
  @Property(String, { set: trim }) trimmed = ' b ';
  @Property(String, { enumerable: false }) quiet = 'c';
  @Property(Integer, { readOnly: true }) id = 1;
  @Property(Integer, { cast: true }) count = 2;
  @Property(Integer, { reject: true }) @Validate(min(0)) stock = 3;
  @Property(Integer, { reject: 'throw' }) @Validate(min(0)) price = 4;
  @Property(Integer) get worth() {
    return this.stock * this.price;
  }
}

@Entity()
class Baseless {
  @Property(String, { get: upper }) shown = 'a';
  @Property(String, { set: trim }) trimmed = ' b ';
  @Property(String, { enumerable: false }) quiet = 'c';
  @Property(Integer, { readOnly: true }) id = 1;
  @Property(Integer, { cast: true }) count = 2;
  @Property(Integer, { reject: true }) @Validate(min(0)) stock = 3;
  @Property(Integer, { reject: 'throw' }) @Validate(min(0)) price = 4;
  @Property(Integer) get worth() {
    return this.stock * this.price;
  }
}

class Bare extends EnTT {
  @Property(String, { get: upper }) shown = 'a';
  @Property(String, { set: trim }) trimmed = ' b ';
  @Property(String, { enumerable: false }) quiet = 'c';
  @Property(Integer, { readOnly: true }) id = 1;
  @Property(Integer, { cast: true }) count = 2;
  @Property(Integer, { reject: true }) @Validate(min(0)) stock = 3;
  @Property(Integer, { reject: 'throw' }) @Validate(min(0)) price = 4;
  @Property(Integer) get worth() {
    return this.stock * this.price;
  }
}

class Managed extends Bare {
  constructor() {
    super();
    super.entt();
  }
}

const props = {
  shown: { type: String, get: upper, default: 'a' },
  trimmed: { type: String, set: trim, default: ' b ' },
  quiet: { type: String, enumerable: false, default: 'c' },
  id: { type: Integer, readOnly: true, default: 1 },
  count: { type: Integer, cast: true, default: 2 },
  stock: { type: Integer, reject: true, rules: min(0), default: 3 },
  price: { type: Integer, reject: 'throw', rules: min(0), default: 4 },
} as const;

class WithProps extends EnTT {
  static props = { ...props, worth: Integer };
  declare stock: number;
  declare price: number;
  get worth() {
    return this.stock * this.price;
  }
}

class Defined extends defineModel('Defined', props) {
  @Property(Integer) get worth() {
    return this.stock * this.price;
  }
}

@Entity()
class WrappedChild extends Wrapped {}

const models: [string, any][] = [
  ['@Entity()', Wrapped],
  ['@Entity() with no base class', Baseless],
  ['super.entt()', Managed],
  ['static props', WithProps],
  ['defineModel', Defined],
  ['a subclass with @Entity()', WrappedChild],
  ['a plain subclass of @Entity()', class extends Wrapped {}],
  ['a plain subclass of super.entt()', class extends Managed {}],
  ['a plain subclass of static props', class extends WithProps {}],
  ['decorators alone', Bare],
];

const watched = (instance: object) => (watch(instance, () => {}), instance);

const ways: [string, (model: any) => any][] = [
  ['new', (model) => new model()],
  ['create', (model) => create(model)],
  ['parse', (model) => parse(model, {})],
  ['parse, nested', (model) => (parse([model], [{}]) as any)[0]],
  ['parseJson', (model) => parseJson(model, '{}')],
  ['parseAsync', (model) => parseAsync(model, {})],
  ['cast', (model) => cast(model, {})],
  ['fake', (model) => fake(model)],
  ['clone', (model) => clone(create(model))],
  ['create, then watch', (model) => watched(create(model) as object)],
];

describe.each(models)('a model declared with %s', (_, model) => {
  // What a bare `new` does with decorators alone depends on the decorator mode, and has its own tests.
  test.each(ways.filter(([way]) => model !== Bare || way !== 'new'))('behaves after %s', async (_, make) => {
    const item = await make(model);
    expect({ ...item }).toEqual({ shown: 'A', trimmed: 'b', id: 1, count: 2, stock: 3, price: 4 });
    expect(Object.keys(item)).toEqual(['shown', 'trimmed', 'id', 'count', 'stock', 'price']);

    Object.assign(item, { shown: 'x', trimmed: ' y ', quiet: 'z', count: '12', stock: -1, price: 5 });
    expect(() => (item.id = 9)).toThrow(/\.id is read-only/);
    expect(brief(refusalOf(() => (item.price = -1)).issues)).toEqual(['price: notGreaterThanOrEqualTo']);

    expect(item.shown).toBe('X');
    expect(Object.keys(item)).not.toContain('quiet');
    expect(brief(issuesOf(item))).toEqual(['stock: notGreaterThanOrEqualTo']);
    expect(serialize(item)).toEqual({
      shown: 'x',
      trimmed: 'y',
      quiet: 'z',
      id: 1,
      count: 12,
      stock: 3,
      price: 5,
      worth: 15,
    });
    expect((await make(model)).count).toBe(2);
  });
});
