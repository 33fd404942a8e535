import { describe, expect, test } from '@jest/globals';
import {
  check,
  defineModel,
  DefinitionError,
  EnTT,
  parsePatch,
  Property,
  propType,
  Validate,
  type RuleSpec,
} from 'entt-models';
import Joi from 'joi';
import PropTypes from 'prop-types';
import * as v from 'valibot';
import * as yup from 'yup';
import { z } from 'zod';
import { z as z3 } from 'zod/v3';
import { brief, codesFrom, refusalOf } from '../support/issues';

const said = (value: unknown, spec: RuleSpec) =>
  check(value, spec).map(({ path, code, message }) => [path, code, message]);

describe('the code and the message of a provider become ours', () => {
  test.each<[string, RuleSpec, string[][]]>([
    [
      'Joi',
      Joi.number().integer().min(3),
      [
        ['number.integer', 'must be an integer'],
        ['number.min', 'must be greater than or equal to 3'],
      ],
    ],
    [
      'Joi with a label',
      Joi.number().min(3).label('Size'),
      [['number.min', 'must be greater than or equal to 3']],
    ],
    ['Joi with an error', Joi.number().min(3).error(new Error('is small')), [['invalid', 'is small']]],
    [
      'Yup',
      yup.number().integer().min(3),
      [
        ['integer', 'must be an integer'],
        ['min', 'must be greater than or equal to 3'],
      ],
    ],
    ['Yup with a label', yup.number().min(3).label('Size'), [['min', 'must be greater than or equal to 3']]],
    ['Yup with a message', yup.number().min(3, 'thistles are small'), [['min', 'thistles are small']]],
    ['Zod', z.number().min(3), [['too_small', 'Too small: expected number to be >=3']]],
    ['Zod 3', z3.number().min(3), [['too_small', 'Number must be greater than or equal to 3']]],
    ['Valibot', v.pipe(v.number(), v.minValue(3)), [['min_value', 'Invalid value: Expected >=3']]],
    [
      'prop-types',
      propType(PropTypes.oneOf([4])),
      [['invalid', 'Invalid field `value` supplied to `model`, expected one of [4].']],
    ],
  ])('%s', (_, spec, expected) => {
    expect(said(1.5, spec)).toEqual(expected.map((issue) => [[], ...issue]));
    expect(said(4, spec)).toEqual([]);
  });
});

test.each<[string, RuleSpec, string]>([
  [
    'Joi',
    Joi.object({ lines: Joi.array().items(Joi.object({ 'a.b': Joi.object({ '12': Joi.string() }) })) }),
    'must be a string',
  ],
  [
    'Yup',
    yup.object({ lines: yup.array(yup.object({ 'a.b': yup.object({ '12': yup.string().strict() }) })) }),
    'must be a `string` type',
  ],
  [
    'Zod',
    z.object({ lines: z.array(z.object({ 'a.b': z.record(z.string(), z.string()) })) }),
    'Invalid input: expected string, received number',
  ],
  [
    'Valibot',
    v.object({ lines: v.array(v.object({ 'a.b': v.record(v.string(), v.string()) })) }),
    'Invalid type: Expected string',
  ],
])('the path of %s leads into the value', (_, spec, message) => {
  const lines = [...Array.from({ length: 10 }, () => ({ 'a.b': { 12: 'ok' } })), { 'a.b': { 12: 5 } }];
  expect(check({ lines }, spec)).toMatchObject([{ path: ['lines', 10, 'a.b', '12'], message }]);
});

describe('no issue repeats the rejected value', () => {
  const SECRET = 'hunter2';
  const quoting = (message: string): RuleSpec => ({
    '~standard': { validate: () => ({ issues: [{ message }] }) },
  });

  test.each<[string, RuleSpec, string]>([
    ['Joi pattern', Joi.string().pattern(/^\d+$/), 'fails to match the required pattern: /^\\d+$/'],
    [
      'Joi inverted pattern',
      Joi.string().pattern(/h/, { invert: true, name: 'h' }),
      'matches the inverted h pattern',
    ],
    ['Joi template', Joi.number().messages({ 'number.base': '{{:#value}} ist keine Zahl' }), 'is invalid'],
    ['Yup type', yup.number(), 'must be a `number` type'],
    [
      'Yup mixed',
      yup.mixed((value): value is Date => value instanceof Date),
      'must match the configured type.',
    ],
    ['Yup notOneOf', yup.string().notOneOf([SECRET]), 'is invalid'],
    ['Zod', z.email(), 'Invalid email address'],
    ['Zod 3 enum', z3.enum(['a', 'b']), "Invalid enum value. Expected 'a' | 'b'"],
    ['Valibot format', v.pipe(v.string(), v.email()), 'Invalid email'],
    ['Valibot type', v.number(), 'Invalid type: Expected number'],
    ['Valibot notValue', v.pipe(v.string(), v.notValue(SECRET)), 'is invalid'],
    ['Valibot translated', v.number(({ received }) => `Zahl erwartet, ${received} erhalten`), 'is invalid'],
    [
      'prop-types',
      propType(PropTypes.oneOf(['a'])),
      'Invalid field `value` supplied to `model`, expected one of ["a"].',
    ],
    ['text from a prop type', propType(() => `got '${SECRET}'`), 'is invalid'],
    ['a clause in brackets', quoting(`must be a number (was "${SECRET}")`), 'must be a number'],
    ['single quotes', quoting(`got '${SECRET}'`), 'is invalid'],
    ['backticks', quoting(`got \`${SECRET}\``), 'is invalid'],
  ])('%s', (_, spec, message) => {
    expect(check(SECRET, spec)).toMatchObject([{ message }]);
  });

  test.each<[string, RuleSpec, unknown]>([
    ['text that imitates a Joi message', Joi.string().pattern(/^$/), `a" fails\n${SECRET}`],
    ['several lines for Yup', yup.number(), { password: SECRET }],
    ['several lines for Valibot', v.number(), `a\n${SECRET}`],
    ['several lines for prop-types', propType(PropTypes.oneOf(['a'])), `a\` supplied\n${SECRET}`],
    ['a Yup tuple', yup.tuple([yup.string(), yup.string()]), [SECRET]],
    ['an exact prop type', propType(PropTypes.exact({})), { password: SECRET }],
    [
      'a nested template',
      z.object({ a: z.number({ error: ({ input }) => `got "${input}"` }) }),
      { a: SECRET },
    ],
  ])('inside %s', (_, spec, value) => {
    const issues = check(value, spec);
    expect(issues).toHaveLength(1);
    expect(JSON.stringify(issues)).not.toContain(SECRET);
  });

  test('and a value that is merely a word of the message leaves it alone', () => {
    expect(check('string', z.string().min(8))[0].message).toBe(
      'Too small: expected string to have >=8 characters',
    );
  });
});

describe.each<[string, RuleSpec, string]>([
  ['Joi', Joi.number().min(Joi.ref('$born')), 'number.min'],
  ['Yup', yup.number().min(yup.ref('$.born')), 'min'],
  [
    'prop-types',
    propType((props, name) => (props[name] < props.born ? new Error('is early') : null)),
    'invalid',
  ],
])('%s reads a sibling', (_, spec, code) => {
  class Life extends EnTT {
    @Property(Number) @Validate(spec) died!: number;
    @Property(Number) born!: number;
  }

  test('in parse and after an assignment', () => {
    expect(codesFrom(Life, { died: 1800, born: 1900 })).toEqual([`died: ${code}`]);
    const life = Life.parse({ died: 1980, born: 1900 });
    life.born = 1990;
    expect(life.errors.died.map(({ type }) => type)).toEqual([code]);
  });

  test('in a patch, once the sibling is known', () => {
    const changes = parsePatch(Life, { died: 1800 });
    const life = Life.parse({ died: 1980, born: 1900 });
    expect(brief(refusalOf(() => life.patch(changes)).issues)).toEqual([`died: ${code}`]);
  });
});

test('a schema alone declares a field, and decides whether it may be absent', () => {
  const Model = defineModel('Model', {
    joi: Joi.string().required(),
    yup: yup.string().required(),
    zod: z.string(),
    valibot: v.string(),
    props: { rules: propType(PropTypes.string.isRequired) },
    free: z.string().optional(),
  });
  expect(codesFrom(Model, {})).toEqual([
    'joi: any.required',
    'yup: optionality',
    'zod: invalid_type',
    'valibot: string',
    'props: invalid',
  ]);
});

test('on a typed field, the options decide about absence', () => {
  const Model = defineModel('Model', { a: { type: String, optional: true, rules: z.string() } });
  expect(codesFrom(Model, {})).toEqual([]);
});

test('a provider judges a value and never changes it', () => {
  const Model = defineModel('Model', { a: z.string().trim(), b: Joi.number(), c: yup.number().default(1) });
  expect({ ...Model.parse({ a: ' x ', b: '5' }) }).toEqual({ a: ' x ', b: '5' });
});

test('an async Standard Schema is awaited, or refused in a sync call', async () => {
  const Model = defineModel('Model', { a: z.string().refine(async (text) => text === 'free', 'is taken') });
  await expect(Model.parseAsync({ a: 'used' })).rejects.toThrow('a: is taken');
  expect(() => Model.parse({ a: 'free' })).toThrow(DefinitionError);
});

test('an error inside a Yup test is not taken for an issue', () => {
  const broken = yup.number().test(() => JSON.parse('{'));
  expect(() => check(1, broken)).toThrow(/JSON/);
});

test('propType refuses what would check nothing', async () => {
  const { default: productionBuild } = await import('prop-types/factoryWithThrowingShims' as string);
  expect(() => propType(productionBuild().string)).toThrow('checks nothing in its production build');
  expect(() => propType((PropTypes as any).text)).toThrow('propType needs a validator');
});

test.each<[string, RuleSpec, RuleSpec]>([
  ['Joi', Joi.string().trim().max(3), Joi.string().trim().max(3).strict()],
  ['Yup', yup.string().trim().max(3), yup.string().trim().max(3).strict()],
  ['Zod', z.string().trim().max(3), z.string().max(3)],
  ['Valibot', v.pipe(v.string(), v.trim(), v.maxLength(3)), v.pipe(v.string(), v.maxLength(3))],
])('%s judges its own converted copy, unless it is strict', (_, converting, strict) => {
  const padded = `abc${' '.repeat(500)}`;
  expect(check(padded, converting)).toEqual([]);
  expect(check(padded, strict)).not.toEqual([]);
});

describe('an odd failure is still an issue', () => {
  const giving = (result: unknown): RuleSpec => ({ '~standard': { validate: () => result } });
  const oddError = (members: object) => Object.assign(new Error(), members);

  test.each<[string, RuleSpec, string]>([
    ['a Yup message that is an object', yup.string().min(3, { key: 'short' }), 'min'],
    ['a Yup message function that gives one', yup.string().min(3, () => ({ key: 'short' })), 'min'],
    ['a Valibot message that is one', v.number(() => ({ key: 'number' }) as any), 'number'],
    ['a Joi error with details of its own', Joi.number().error(oddError({ details: { a: 1 } })), 'invalid'],
    ['an Error whose message is not text', () => oddError({ message: {}, context: 'form' }), 'invalid'],
    ['an empty list of issues', giving({ issues: [] }), 'invalid'],
    ['an issue with no message and a null path', giving({ issues: [{ path: null }] }), 'invalid'],
  ])('%s', (_, spec, code) => {
    expect(check('a', spec)).toEqual([{ code, message: 'is invalid', params: {}, path: [], wirePath: [] }]);
  });

  test('but a schema that gives no result is refused', () => {
    expect(() => check('a', giving(false))).toThrow('a Standard Schema must give { value } or { issues }');
  });

  test.each<[string, RuleSpec, unknown]>([
    ['Yup text', yup.string(), { toString: 1 }],
    ['a Yup number in a list', yup.array(yup.number()), [{ toString: 1, valueOf: 1 }]],
    ['a Yup object', yup.object({ a: yup.string() }), { constructor: null }],
    ['Yup and a bigint', yup.string().strict(), 5n],
    ['a Joi template', Joi.string().messages({ 'string.base': '{{#value}}?' }), { toString: 1 }],
    ['a coercion of Zod 3', z3.coerce.number(), { toString: 1, valueOf: 1 }],
  ])('input that the library stumbles over: %s', (_, spec, a) => {
    expect(codesFrom(defineModel('Model', { a: { rules: spec } }), { a })).toEqual(['a: invalid']);
  });
});
