import { expect, jest, test } from '@jest/globals';
import {
  defineModel,
  DefinitionError,
  each,
  Entity,
  EnTT,
  forbidden,
  issuesOf,
  max,
  maxLength,
  min,
  minLength,
  present,
  Property,
  rule,
  Validate,
  ValidationError,
} from 'entt-models';
import { z } from 'zod';
import { errorOf } from '../live/support';
import { brief, codesFrom, issuesFrom } from '../support/issues';
import { Line } from '../support/order';

const inOrder = rule('backwards', (stay) => stay.firstDay <= stay.lastDay, {
  fields: ['firstDay', 'lastDay'],
  path: 'lastDay',
});

@Entity({ naming: 'snake_case', rules: [inOrder], contexts: { start: { exclude: ['lastDay'] } } })
class Stay extends EnTT {
  @Property(String) @Validate(minLength(1)) guest!: string;
  @Property(Number) @Validate(min(1)) firstDay!: number;
  @Property(Number) lastDay!: number;
}

test.each([
  ['passes', { guest: 'Acme', first_day: 1, last_day: 2 }, []],
  [
    'runs while an unrelated field is bad',
    { guest: 5, first_day: 3, last_day: 2 },
    ['guest: wrongType', 'lastDay: backwards'],
  ],
  [
    'is skipped while a field that it names is missing',
    { guest: 'Acme', first_day: 3 },
    ['lastDay: required'],
  ],
  [
    'is skipped while one breaks its own rule',
    { guest: 'Acme', first_day: 0, last_day: -1 },
    ['firstDay: notGreaterThanOrEqualTo'],
  ],
])('a whole-model rule %s', (_, input, expected) => {
  expect(codesFrom(Stay, input)).toEqual(expected);
  expect(brief(issuesOf(Stay.cast(input)))).toEqual(expected);
});

test('a bad field of one instance does not silence the rule of the next', () => {
  const rows = [
    { guest: 'a', first_day: 3 },
    { guest: 'a', first_day: 3, last_day: 2 },
  ];
  expect(codesFrom([Stay], rows)).toEqual(['0.lastDay: required', '1.lastDay: backwards']);
  const Trip = defineModel('Trip', { lastDay: Number, stay: Stay });
  expect(codesFrom(Trip, { stay: rows[1] })).toEqual(['lastDay: required', 'stay.lastDay: backwards']);
});

test('its issue has the wire name of the field', () => {
  const input = { guest: 'a', first_day: 3, last_day: 2 };
  expect([...issuesFrom(Stay, input), ...issuesOf(Stay.cast(input))].map(({ wirePath }) => wirePath)).toEqual(
    [['last_day'], ['last_day']],
  );
});

test('it is skipped in a context that lacks a field that it names', () => {
  expect(codesFrom(Stay, { guest: 'a', first_day: 3 }, { context: 'start' })).toEqual([]);
});

test('a function or a schema may judge the whole instance', () => {
  const schema = z.object({ roomSizes: z.array(z.number().max(1)) });
  const Model = defineModel(
    'Model',
    { roomSizes: [Number] },
    { naming: 'kebab-case', rules: [() => 'is wrong', schema] },
  );
  expect(issuesFrom(Model, { 'room-sizes': [2] })).toMatchObject([
    { path: [], wirePath: [], message: 'is wrong' },
    { path: ['roomSizes', 0], wirePath: ['room-sizes', 0], code: 'too_big' },
  ]);
});

test('a subclass adds to the rules of its parent', () => {
  @Entity({ rules: [rule('long', (stay) => stay.lastDay < 2)] })
  class ShortStay extends Stay {}
  const input = { guest: 'a', first_day: 3, last_day: 2 };
  expect([codesFrom(ShortStay, input), codesFrom(Stay, input)]).toEqual([
    ['lastDay: backwards', ': long'],
    ['lastDay: backwards'],
  ]);
});

class Basket extends EnTT {
  @Property(String)
  @Validate((code, basket) => basket.prices.every((price: number) => price > code.length))
  code!: string;
  @Property([Number]) @Validate(maxLength(2)) prices!: number[];
  @Property(Number) @Validate(max(10)) get total() {
    return this.prices.reduce((sum, price) => sum + price, 0);
  }
}

test('the rules of a computed field run, and issues come in declaration order', () => {
  expect(codesFrom(Basket, { code: 'ab', prices: [1, 5, 5] })).toEqual([
    'code: invalid',
    'prices: isTooLong',
    'total: notLessThanOrEqualTo',
  ]);
});

test('a rule or a getter that stumbles over a mistyped field adds nothing to its issue', async () => {
  expect(codesFrom(Basket, { code: 'ab', prices: 5 })).toEqual(['prices: wrongType']);
  const Model = defineModel(
    'Model',
    { name: String },
    { rules: [(model) => !model.name.trim(), async (model) => !model.name.trim()] },
  );
  await expect(Model.parseAsync({})).rejects.toMatchObject({ issues: [{ code: 'required' }] });
});

test('a rule that throws on well-typed data is a bug, even beside other issues', () => {
  const Model = defineModel(
    'Model',
    { size: { type: Number, rules: min(1) } },
    { rules: [(model) => model.no.such] },
  );
  expect(() => Model.safeParse({ size: 0 })).toThrow(TypeError);
});

test('misuse in a rule is never excused', () => {
  const Model = defineModel('Model', { name: String }, { rules: [() => ({}) as any] });
  expect(() => Model.safeParse({})).toThrow(DefinitionError);
});

test('a function never sees a value of the wrong type, nor a list with one', () => {
  const seen = jest.fn(() => true);
  const Model = defineModel('Model', {
    a: { type: String, rules: seen },
    b: { type: [String], rules: [seen, minLength(2)] },
  });
  expect(codesFrom(Model, { a: 1, b: [1] })).toEqual(['a: wrongType', 'b.0: wrongType', 'b: isTooShort']);
  expect(codesFrom(Model, { a: null, b: 'x' })).toEqual(['a: cantBeNull', 'b: wrongType']);
  expect(seen).not.toHaveBeenCalled();
});

test('no rule runs once the issue limit is passed', () => {
  const seen = jest.fn(() => false);
  const Model = defineModel('Model', { a: String, b: String }, { rules: [seen, seen, seen] });
  const limits = { issues: 1 };
  expect(codesFrom(Model, {}, { limits })).toEqual(['a: required', ': tooManyIssues']);
  expect(seen).not.toHaveBeenCalled();
  expect(codesFrom(Model, { a: '' }, { limits })).toEqual(['b: required', ': tooManyIssues']);
  expect(seen).toHaveBeenCalledTimes(1);
});

test('a mistyped field outside an instance excuses nothing in it, and silences no rule of its neighbours', () => {
  const Inner = defineModel('Inner', {}, { rules: [(inner) => inner.no.such] });
  expect(() => defineModel('Outer', { a: Number, inner: Inner }).safeParse({ a: '', inner: {} })).toThrow(
    TypeError,
  );
  const Tags = defineModel('Tags', { a: Number, tags: { type: [Line], rules: each(forbidden()) } });
  expect(codesFrom(Tags, { a: '', tags: [{ quantity: 0, price: 1 }] })).toEqual([
    'a: wrongType',
    'tags.0.quantity: notGreaterThanOrEqualTo',
    'tags.0: forbidden',
  ]);
  expect(codesFrom(Tags, { a: 1, tags: [{ quantity: 0 }] })).toEqual([
    'tags.0.quantity: notGreaterThanOrEqualTo',
    'tags.0.price: required',
  ]);
});

test('a rule that throws the ValidationError of another parse is told to return its verdict', () => {
  const Model = defineModel('Model', { a: { type: Object, rules: (value) => !!Line.parse(value) } });
  expect(() => Model.safeParse({ a: {} })).toThrow(DefinitionError);
  expect(() => Model.safeParse({ a: {} })).toThrow('A rule threw a ValidationError');
});

test('a bad field does not silence a rule on a field of the same name in a nested model', () => {
  const Trip = defineModel('Trip', { firstDay: Number, stay: Stay });
  const input = { firstDay: 'x', stay: { guest: '', first_day: 3, last_day: 2 } };
  expect(codesFrom(Trip, input)).toEqual([
    'firstDay: wrongType',
    'stay.guest: isTooShort',
    'stay.lastDay: backwards',
  ]);
});

test('a value of the wrong type, or a forbidden null, has that issue alone', () => {
  const Post = defineModel('Post', { tags: { type: [String], rules: [present(), minLength(2)] } });
  expect([codesFrom(Post, { tags: null }), codesFrom(Post, { tags: 'a' })]).toEqual([
    ['tags: cantBeNull'],
    ['tags: wrongType'],
  ]);
});

test('the error for a rule that threw a ValidationError has it as its cause', () => {
  const Post = defineModel('Post', { line: { type: String, rules: () => !!Line.parse({}) } });
  expect(errorOf(() => Post.parse({ line: 'a' })).cause).toBeInstanceOf(ValidationError);
});
