import { describe, expect, test } from '@jest/globals';
import { parse, safeParse, serialize } from 'entt-models';
import fc from 'fast-check';
import ts from 'typescript';
import { api, generated, integer, load, object, ref, text } from '../support/generate';

const modelsOf = (schemas: object, ...args: string[]) => generated(api(schemas), ...args).models;
const verdicts = (type: any, ...values: unknown[]) => values.map((value) => safeParse(type, value).ok);
const tag = (value: string) => ({ type: 'string', enum: [value] });

test('a schema becomes the class that a person would write', () => {
  const { text: output, warned } = generated(
    api({
      order: {
        description: 'What a customer bought.',
        ...object(
          {
            id: { ...integer, readOnly: true },
            created_at: { ...text, format: 'date-time' },
            status: ref('order-status'),
            coupon: { ...text, maxLength: 8, nullable: true, description: 'A code.', deprecated: true },
            lines: {
              type: 'array',
              minItems: 1,
              items: object({ count: { ...integer, minimum: 1, default: 1 } }),
            },
          },
          ['id', 'created_at', 'status', 'lines'],
        ),
      },
      'order-status': { ...text, enum: ['open', 'paid'] },
    }),
  );
  expect(warned).toBe('');
  expect(output.slice(output.indexOf('export'))).toBe(`\
export const OrderStatus = enumOf(['open', 'paid'], { name: 'OrderStatus' });
export type OrderStatus = 'open' | 'paid';

export class OrderLine extends EnTT {
  /** @defaultValue \`1\` */
  @Property(Integer) @Validate(min(1)) count!: number;
}

/** What a customer bought. */
@Entity({ naming: 'snake_case' })
export class Order extends EnTT {
  @Property(Integer, { readOnly: true }) readonly id!: number;
  @Property(Date) createdAt!: Date;
  @Property(OrderStatus) status!: OrderStatus;

  /**
   * A code.
   * @deprecated
   */
  @Property(String, { optional: true, nullable: true })
  @Validate(maxLength(8))
  coupon?: string | null;

  @Property([OrderLine]) @Validate(minLength(1)) lines!: OrderLine[];
}
`);
});

describe('names', () => {
  function expectRoundTrip(keys: string[]) {
    const { Thing } = modelsOf({
      Thing: object(Object.fromEntries(keys.map((key) => [key, integer]))),
    });
    const input = Object.fromEntries(keys.map((key, index) => [key, index]));
    const thing = Thing.parse(input);
    expect(JSON.stringify(thing)).toBe(JSON.stringify(input));
    expect(thing.valid).toBe(true);
    return Object.keys(thing);
  }

  test('any key gets a property of its own, and is written back', () => {
    const names = {
      '+1': 'plus1',
      '-1': 'minus1',
      'a.b': 'aB2',
      aB: 'aB',
      $ref: 'ref',
      ['__proto__']: 'proto',
      constructor: 'constructorField',
      errors: 'errorsField',
      to_string: 'toStringField',
      '2fa': '_2fa',
      '': 'field',
      HTTP_CODE: 'httpCode',
      URLPath: 'urlPath',
      größe: 'größe',
      static: 'static',
      get: 'get',
    };
    expect(expectRoundTrip(Object.keys(names))).toEqual(Object.values(names));
  });

  test('a naming is used only for the keys that it gives back', () => {
    const word = fc.constantFrom('a', 'id', 'v2', '2', 'url', 'URL', 'Name', 'x1y', 'é', 'valid');
    const keys = fc
      .tuple(
        fc.array(fc.array(word, { minLength: 1, maxLength: 3 }), { minLength: 1 }),
        fc.constantFrom('_', '-', ''),
      )
      .map(([all, separator]) => [...new Set(all.map((words) => words.join(separator)))]);
    const numRuns = Number(process.env.FUZZ_CASES ?? 40);
    return fc.assert(
      fc.property(keys, (drawn) => void expectRoundTrip(drawn)),
      { numRuns, seed: 1 },
    );
  });

  test('a class takes no name of a global, an import or another class', () => {
    const keys = [
      'Error',
      'Date',
      'Property',
      'a-b',
      'a_b',
      '404',
      'io.k8s.core.v1.Pod',
      'io.v1.Job',
      'io.v2.Job',
    ];
    const models = modelsOf(Object.fromEntries(keys.map((key) => [key, object({ key: text })])));
    expect(Object.keys(models).sort()).toEqual(
      ['ErrorModel', 'DateModel', 'PropertyModel', 'AB', 'AB2', 'Model404', 'Pod', 'V1Job', 'V2Job'].sort(),
    );
  });
});

test.each([
  "*/ exports.ran = 1; /* '); exports.ran = 1; ('",
  '\n// @ts-nocheck\nexports.ran = 1;\u2028exports.ran = 1;\r`${exports.ran = 1}`',
  '/;exports.ran = 1;/ \\ \u202e \ud800 \0 \u001b[2J',
])('the text %j stays text wherever a schema has it', (words) => {
  const pattern = `^${words.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&')}$`;
  const properties = {
    [words]: { enum: [words], description: words, default: words },
    shaped: { ...text, pattern, format: words },
    odd: { not: { properties: { [words]: { const: 1 }, ['__proto__']: { const: 1 } }, required: [words] } },
  };
  const result = generated(api({ [words]: { ...object(properties), title: words, description: words } }));
  const [Model, ...others] = Object.values<any>(result.models);
  expect(others).toEqual([]);
  expect(ts.transpileModule(result.text, { reportDiagnostics: true }).diagnostics).toEqual([]);
  expect(result.text + result.warned).not.toMatch(/^[\s/*]*@ts-|[^\n -~]/m);
  const input = { [words]: words, shaped: words, odd: {} };
  expect(Model.parse(input).serialize()).toEqual(input);
  expect(verdicts(Model, { ...input, shaped: 'other' }, { ...input, odd: { [words]: 1 } })).toEqual([
    false,
    false,
  ]);
});

test.each([true, false])('cycles run, with legacy decorators %s', (isLegacy) => {
  const { text: output } = generated(
    api({
      Team: object({ lead: ref('Lead'), parent: ref('Team'), data: ref('Json') }, []),
      Lead: { allOf: [ref('Team'), object({ team: ref('Team'), lead_of: ref('Lead') }, [])] },
      Json: { anyOf: [text, { type: 'array', items: ref('Json') }] },
    }),
  );
  const { Team, Lead } = load(output, isLegacy);
  const team = Team.parse({ lead: { team: { data: ['a', ['b']] } } });
  expect(team.lead).toBeInstanceOf(Lead);
  expect(team.lead).toBeInstanceOf(Team);
  expect(team.lead.team.data).toEqual(['a', ['b']]);
  expect(verdicts(Team, { data: [[1]] })).toEqual([false]);
});

describe('allOf', () => {
  const Issue = object({ state: { enum: ['open', 'closed'] }, closed_at: { ...text, nullable: true } }, [
    'state',
  ]);

  test('extends a class, and may narrow its fields', () => {
    const models = modelsOf({
      Issue,
      Closed: { allOf: [ref('Issue'), object({ state: tag('closed'), closed_at: text })] },
    });
    expect(models.Closed.parse({ state: 'closed', closed_at: 'now' })).toBeInstanceOf(models.Issue);
    const bad = [
      { state: 'open', closed_at: 'now' },
      { closed_at: 'now' },
      { state: 'closed' },
      { state: 'closed', closed_at: null },
    ];
    expect(verdicts(models.Closed, ...bad)).toEqual([false, false, false, false]);
  });

  test('copies the fields where a subclass could not have them', () => {
    const dated = object({ closed_at: { ...text, format: 'date-time' } });
    const models = modelsOf({ Issue, Dated: { allOf: [ref('Issue'), dated] } });
    const issue = models.Dated.parse({ state: 'open', closed_at: '2027-01-05T10:00:00Z' });
    expect(issue).not.toBeInstanceOf(models.Issue);
    expect({ ...issue }).toEqual({ state: 'open', closedAt: new Date('2027-01-05T10:00:00Z') });
  });
});

describe('unions', () => {
  const discriminator = { propertyName: 'pet_type', mapping: { cat: '#/components/schemas/Cat' } };
  const options = [ref('Cat'), ref('Dog')];
  const heirs = {
    Cat: { allOf: [ref('Pet'), object({ lives: integer })] },
    Dog: { allOf: [ref('Pet'), object({ bark: text })] },
  };

  test.each(
    Object.entries({
      constants: {
        Pet: { oneOf: options },
        Cat: object({ pet_type: tag('cat'), lives: integer }),
        Dog: object({ pet_type: { const: 'Dog' }, bark: text }),
      },
      'a discriminator': {
        Pet: { oneOf: options, discriminator },
        Cat: object({ pet_type: text, lives: integer }),
        Dog: object({ bark: text }),
      },
      'a discriminator that is inherited': {
        Pet: { ...object({ pet_type: text }), discriminator },
        ...heirs,
      },
      'options that inherit from their union': {
        Pet: { ...object({ pet_type: text }), oneOf: options, discriminator },
        ...heirs,
      },
    }),
  )('are tagged by %s', (_, schemas) => {
    const { models, warned } = generated(api(schemas));
    expect(warned).toBe('');
    expect(parse(models.Pet, { pet_type: 'Dog', lives: 9, bark: 'loud' })).toBeInstanceOf(models.Dog);
    expect(parse(models.Pet, { pet_type: 'cat', lives: 9 })).toBeInstanceOf(models.Cat);
    expect(() => parse(models.Pet, { pet_type: 'cat' })).toThrow('lives: is required');
    expect(() => parse(models.Pet, { pet_type: 'fish' })).toThrow('must be one of');

    const tolerant = modelsOf(schemas, '--tolerant');
    expect(serialize(parse(tolerant.Pet, { pet_type: 'fish', fins: 2 }))).toEqual({
      pet_type: 'fish',
      fins: 2,
    });
    expect(() => parse(tolerant.Pet, { pet_type: 'cat' })).toThrow('lives: is required');
  });

  test('with no tag lose none of the keys that a later option declares', () => {
    const { Either } = modelsOf({
      Either: {
        anyOf: [
          object({ user: object({ id: integer }) }),
          object({ user: object({ name: text }), note: text }, []),
        ],
      },
    });
    const input = { user: { id: 1, name: 'Ada' }, note: 'new' };
    expect(serialize(parse(Either, input))).toEqual(input);
  });

  test('refuse a value that fits two options of a oneOf, or say that they do not', () => {
    const {
      models,
      text: output,
      warned,
    } = generated(
      api({
        Plain: { oneOf: [integer, { type: 'number', minimum: 5 }] },
        Classes: { oneOf: [object({ a: text }), object({ b: text })] },
      }),
    );
    expect(verdicts(models.Plain, 1, 5.5, 6)).toEqual([true, true, false]);
    expect(warned).toContain('only one option\n    api.json#/components/schemas/Classes/oneOf\n');
    expect(output).toContain(
      '// Not checked: that a value fits only one option (api.json#/components/schemas/Classes/oneOf)',
    );
  });

  test('of required keys are a rule on one class', () => {
    const { models, text: output } = generated(
      api({
        Contact: {
          ...object({ e_mail: text, phone: text }, []),
          oneOf: [{ required: ['e_mail'] }, { required: ['phone'] }],
        },
      }),
    );
    expect(output).toContain("exactlyOneOf('eMail', 'phone')");
    expect(verdicts(models.Contact, { phone: '1' }, {}, { phone: '1', e_mail: 'a' })).toEqual([
      true,
      false,
      false,
    ]);
  });
});

test('tolerant models take new members and keys, and still check the rest', () => {
  const schemas = {
    Job: { ...object({ state: tag('done'), version: { const: 1 } }), additionalProperties: false },
  };
  const inputs = [
    { state: 'lost', version: 1 },
    { state: 'done', version: 1, more: 1 },
    { state: 1, version: 1 },
    { state: 'done', version: 2 },
  ];
  expect(verdicts(modelsOf(schemas).Job, ...inputs)).toEqual([false, false, false, false]);
  expect(verdicts(modelsOf(schemas, '--tolerant').Job, ...inputs)).toEqual([true, true, false, false]);
});

test.each<[object, unknown[], unknown[]]>([
  [{ ...text, minLength: 2 }, ['😀😀'], ['😀']],
  [{ ...text, pattern: '^[\\w-.]\\_$' }, ['-_'], ['a']],
  [{ ...text, format: 'uri' }, ['urn:a'], ['a b']],
  [{ ...text, format: 'byte' }, ['AQI='], ['!']],
  [{ ...text, format: 'int-or-string' }, [80, 'http'], [1.5]],
  [{ ...integer, format: 'int32' }, [2 ** 31 - 1], [2 ** 31]],
  [{ ...integer, format: 'int64' }, [2 ** 53 - 1], [2 ** 53]],
  [{ ...integer, minimum: 1, exclusiveMinimum: true }, [2], [1]],
  [{ enum: ['a', null] }, ['a', null], ['b']],
  [{ ...text, enum: ['a', null] }, ['a'], [null]],
  [{ ...text, enum: ['a'], nullable: true }, ['a', null], ['b']],
  [{ allOf: [object({ a: text })], nullable: true }, [null], [{}]],
  [
    { type: 'array', uniqueItems: true, items: object({ a: text }) },
    [
      [
        { a: '', b: 1 },
        { a: '', b: 2 },
      ],
    ],
    [[{ a: '' }, { a: '' }]],
  ],
  [{ required: ['a'] }, [{ a: null }], [{}]],
  [
    { type: 'array', items: [text, integer], minItems: 2, additionalItems: false },
    [['a', 1]],
    [['a'], ['a', 1, 2]],
  ],
  [{ ...object({ a: text }), additionalProperties: integer }, [{ a: '', b: 1 }], [{ a: '', b: '' }]],
  [{ ...object({ a: text }, []), dependencies: { a: ['b'] } }, [{ a: '', b: 1 }], [{ a: '' }]],
  [
    { ...object({ a: integer }), if: object({ a: { const: 1 } }), then: { required: ['b'] } },
    [{ a: 2 }, { a: 1, b: 1 }],
    [{ a: 1 }],
  ],
])('a field of %j takes and writes back %j, and refuses %j', (schema, good, bad) => {
  const { models, warned } = generated(api({ Holder: object({ value: schema }) }));
  expect(warned).toBe('');
  for (const value of good) expect(models.Holder.parse({ value }).serialize()).toEqual({ value });
  expect(verdicts(models.Holder, ...bad.map((value) => ({ value })))).not.toContain(true);
});

test.each<[object, string]>([
  [{ ...text, format: 'iban' }, 'the format iban'],
  [{ not: { format: 'iban' } }, 'the format iban'],
  [{ ...text, pattern: '\\Aa\\z' }, 'a pattern that JavaScript cannot read'],
  [{ ...text, enum: [1, 'beta'] }, 'the members of a text enum that have no quotes, which are left out'],
  [{ $dynamicRef: '#node' }, 'the keyword $dynamicRef'],
  [
    { anyOf: [text, { type: 'array', items: object({ a: text }), minItems: 1 }] },
    'minLength outside a field',
  ],
  [{ ...text, writeOnly: true }, 'that a request has this write-only key'],
])('what cannot be checked of %j is listed and marked', (schema, words) => {
  const { text: output, warned } = generated(api({ Holder: object({ value: schema }) }));
  const at = 'api.json#/components/schemas/Holder/properties/value';
  expect(warned).toContain(`  ${words}\n    ${at}`);
  expect(output).toContain(`  // Not checked: ${words} (${at}`);
});

test('dates may stay text', () => {
  const schemas = { Log: object({ at: { ...text, format: 'date-time' } }) };
  const input = { at: '2027-01-05T10:00:00.123456+01:00' };
  expect(modelsOf(schemas).Log.parse(input).serialize()).toEqual({ at: '2027-01-05T09:00:00.123Z' });
  const { Log } = modelsOf(schemas, '--text-dates');
  expect(Log.parse(input).serialize()).toEqual(input);
  expect(verdicts(Log, { at: '2027-01-05' })).toEqual([false]);
});

test('a time with no offset may be given a zone', () => {
  const { Log } = modelsOf({ Log: object({ at: { ...text, format: 'date-time' } }) }, '--assume', '+01:00');
  expect(Log.parse({ at: '2027-01-05T10:00:00' }).serialize()).toEqual({ at: '2027-01-05T09:00:00.000Z' });
  expect(() => modelsOf({}, '--assume', 'Berlin')).toThrow('--assume takes');
});

test.each([
  [['byte', undefined], 'hello_world'],
  [['date', 'date-time'], '2027-01-05T00:00:00Z'],
  [['date-time', 'date'], '2027-01-05'],
])('text that may have the formats %j is written back as it came', (formats, value) => {
  const { Holder } = modelsOf({
    Holder: object({ value: { anyOf: formats.map((format) => ({ ...text, format })) } }),
  });
  expect(Holder.parse({ value }).serialize()).toEqual({ value });
});

test('the issue in a union is that of the option which the tag names', () => {
  const option = (kind: string, required?: string[]) => object({ kind: tag(kind), [kind]: text }, required);
  const { Nested, Optional } = modelsOf({
    Card: { oneOf: [option('visa'), option('amex')] },
    Nested: { oneOf: [ref('Card'), option('bank')] },
    Optional: { anyOf: [option('visa', ['visa']), option('bank', ['bank'])] },
  });
  for (const type of [Nested, Optional])
    expect(() => parse(type, { kind: 'bank', visa: 'a' })).toThrow('bank: is required');
});

test('tolerant models read what the strict ones take as the same option', () => {
  const closed = (key: string) => ({
    ...object({ id: text, [key]: text }, ['id']),
    additionalProperties: false,
  });
  const data = (...kinds: string[]) =>
    object({ data: { oneOf: kinds.map((kind) => object({ kind: tag(kind) })) } });
  const { Pay, PayOption2, Wrapped, WrappedOption2, Due } = modelsOf(
    {
      Pay: { anyOf: [closed('iban'), closed('card')] },
      Wrapped: { oneOf: [data('a', 'b'), data('c', 'd')] },
      Due: { anyOf: [{ enum: ['never', 'now'] }, { ...text, format: 'date' }] },
    },
    '--tolerant',
  );
  expect(parse(Pay, { id: '1', card: 'c' })).toBeInstanceOf(PayOption2);
  expect(parse(Wrapped, { data: { kind: 'd' } })).toBeInstanceOf(WrappedOption2);
  expect(parse(Due, '2027-01-05')).toBeInstanceOf(Date);
});
