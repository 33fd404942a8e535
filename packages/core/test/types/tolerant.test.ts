import { afterEach, describe, expect, jest, test } from '@jest/globals';
import {
  applyDiff,
  cast,
  configure,
  create,
  defineModel,
  delimited,
  each,
  email,
  enumOf,
  fallback,
  Integer,
  issuesOf,
  mapOf,
  min,
  minLength,
  normalized,
  nullable,
  parse,
  parseAsync,
  patch,
  recordOf,
  rule,
  safeParse,
  serialize,
  setOf,
  skipInvalid,
  standardSchema,
  toJsonSchema,
  trim,
  unionOf,
  type Issue,
  type LoadOptions,
  type Props,
  type TypeSpec,
} from 'entt-models';
import { brief, codesFrom } from '../support/issues';

const Line = defineModel(
  'Line',
  { sku: String, unitPrice: { type: Number, rules: min(0), label: 'Price' } },
  { naming: 'snake_case' },
);
const good = { sku: 'a', unit_price: 1 };

const summary = ({ letGo, wirePath, code }: Issue) =>
  `${letGo?.how} ${letGo?.wirePath.join('.')} (${wirePath.join('.')}: ${code})`;

/** What a load gives, as wire data, and what it lets go. */
function read(type: TypeSpec, input: unknown, options?: LoadOptions) {
  const heard: string[] = [];
  const value = parse(type, input, { ...options, onIssue: (issue) => heard.push(summary(issue)) });
  return [typeof value === 'object' && value ? serialize(value) : value, heard];
}

const holding = (field: Props[string]) => defineModel('Holder', { field } as Props);

afterEach(() => void jest.restoreAllMocks());

describe('fallback', () => {
  const Count = holding(fallback(Integer, 0));

  test('keeps a good value, and says nothing', () => {
    expect(read(Count, { field: 3 })).toEqual([{ field: 3 }, []]);
  });

  test.each([
    [{ field: 'x' }, 'wrongType'],
    [{ field: null }, 'cantBeNull'],
    [{}, 'required'],
  ])('replaces %j', (input, code) => {
    expect(read(Count, input)).toEqual([{ field: 0 }, [`replaced field (field: ${code})`]]);
  });

  test('leaves an absent field to `optional` and `default`', () => {
    expect(read(holding({ type: fallback(Integer, 0), optional: true }), {})).toEqual([{}, []]);
    expect(read(holding({ type: fallback(Integer, 0), default: 5 }), {})).toEqual([{ field: 5 }, []]);
  });

  test('falls back to null, or to nothing in an optional field', () => {
    expect(read(holding(fallback(Date, null)), { field: 'x' })[0]).toEqual({ field: null });
    expect(read(holding({ type: fallback(Date, undefined), optional: true }), { field: 'x' })[0]).toEqual({});
    expect(read(fallback(Date, undefined), 'x')[0]).toBeUndefined();
    expect(() => parse(holding(fallback(Date, undefined)), {})).toThrow('only an optional field');
    expect(codesFrom([fallback(Date, undefined)], ['x'])).toEqual(['0: wrongType']);
  });

  test('goes by the rules of its field that need nothing but the value', () => {
    const even = rule('odd', (value: number) => value % 2 === 0);
    const Ruled = holding({ type: fallback(Integer, 0), rules: [min(0), even] });
    expect(read(Ruled, { field: -2 })).toEqual([
      { field: 0 },
      ['replaced field (field: notGreaterThanOrEqualTo)'],
    ]);
    expect(read(Ruled, { field: 3 })).toEqual([{ field: 0 }, ['replaced field (field: odd)']]);
  });

  test('does not get round a rule that reads the instance', () => {
    const Range = defineModel('Range', {
      high: { type: fallback(Integer, 9), rules: (high: number, range: any) => high > range.low },
      low: Integer,
    });
    expect(codesFrom(Range, { low: 2, high: 1 })).toEqual(['high: invalid']);
  });

  test('lets a wrapper on either side run before the rules', () => {
    for (const type of [normalized(fallback(String, '?'), trim), fallback(normalized(String, trim), '?')]) {
      const Name = holding({ type, rules: minLength(1) });
      expect([' a ', '  ', 5].map((field) => read(Name, { field })[0].field)).toEqual(['a', '?', '?']);
    }
  });

  test('gives each load a copy, and takes a plain object for a model', () => {
    const Holder = holding(fallback(Line, { sku: 'none', unitPrice: 0 }));
    configure({ onIssue() {} });
    const [first, second] = [1, 2].map(() => (parse(Holder, { field: 1 }) as any).field);
    expect(first).toBeInstanceOf(Line);
    expect(first).not.toBe(second);
    let count = 0;
    expect(read([fallback(Integer, () => ++count)], ['a', 7, 'b'])[0]).toEqual([1, 7, 2]);
  });

  test('refuses a value that could not stand in', () => {
    expect(() => fallback(Integer, 0.5)).toThrow('must be an integer');
    expect(() => parse(holding({ type: fallback(String, ''), rules: email() }), {})).toThrow(
      'Holder.field: the value of fallback breaks a rule',
    );
    expect(() => parse(fallback(Line, { sku: 'a' }), 1)).toThrow(/value of fallback[^]*is required/);
  });

  test('is strict about what an instance holds', () => {
    const count = Object.assign(parse(Count, { field: 1 }), { field: 'x' });
    expect(brief(issuesOf(count))).toEqual(['field: wrongType']);
  });

  test('patches a part of a model, and does not replace the model for a bad part', () => {
    const holder = parse(holding(fallback(Line, null)), { field: good });
    expect(serialize(patch(holder, { field: { sku: 'b' } }))).toEqual({ field: { ...good, sku: 'b' } });
    expect(() => patch(holder, { field: { sku: 5 } })).toThrow('field.sku');
  });

  test('reads a model that a form sends as JSON text', () => {
    const Holder = holding(fallback(Line, null));
    expect(read(Holder, { field: JSON.stringify(good) }, { source: 'form' })).toEqual([{ field: good }, []]);
    expect(read(Holder, { field: '{bad' }, { source: 'form' })[0]).toEqual({ field: null });
  });

  test('gives way to an option of a union that fits the whole value', () => {
    const type = unionOf(holding(fallback(Integer, 0)), Line);
    expect(read(type, good)).toEqual([good, []]);
    expect(read(type, { sku: 5 })).toEqual([{ field: 0 }, ['replaced field (field: required)']]);
  });

  test('does not let go of input that is too deep', () => {
    expect(codesFrom(fallback([[Integer]], []), [[1]], { limits: { depth: 1 } })).toEqual(['0: tooDeep']);
  });
});

describe('skipInvalid', () => {
  test('drops bad items, and names each by its place in the input', () => {
    expect(read(holding(skipInvalid([Line])), { field: [null, good, { ...good, unit_price: -1 }] })).toEqual([
      { field: [good] },
      [
        'dropped field.0 (field.0: cantBeNull)',
        'dropped field.2 (field.2.unit_price: notGreaterThanOrEqualTo)',
      ],
    ]);
  });

  test('takes a Set, a record and a Map', () => {
    expect(read(skipInvalid(setOf(Integer)), [1, 'x', 2])[0]).toEqual([1, 2]);
    for (const type of [recordOf(Integer), mapOf(Integer)])
      expect(read(skipInvalid(type), { a: 1, b: 'x' })).toEqual([{ a: 1 }, ['dropped b (b: wrongType)']]);
  });

  test('goes by `each`, and the other rules judge what is left', () => {
    const Mails = holding({
      type: skipInvalid([String]),
      rules: [each(email()), minLength(1)],
      nullable: true,
    });
    expect(read(Mails, { field: ['x', 'a@example.com'] })[0]).toEqual({ field: ['a@example.com'] });
    expect(read(Mails, { field: null })[0]).toEqual({ field: null });
    expect(codesFrom(Mails, { field: ['x'] })).toEqual(['field: isTooShort']);
  });

  test('refuses what is no list, unless a fallback is around it', () => {
    expect(codesFrom(skipInvalid([Integer]), 5)).toEqual([': wrongType']);
    const Both = holding({ type: fallback(skipInvalid([Integer]), []), rules: each(min(0)) });
    expect([5, [1, -1]].map((field) => read(Both, { field })[0].field)).toEqual([[], [1]]);
  });

  test('is not stopped by the limit of issues', () => {
    const [value, heard] = read(skipInvalid([Integer]), [...Array(300).fill('x'), 1]);
    expect([value, heard.length]).toEqual([[1], 300]);
  });

  test('reads a delimited list', () => {
    const Ids = holding(delimited(skipInvalid([Integer])));
    expect(read(Ids, { field: '1,x,3' }, { source: 'query' })[0]).toEqual({ field: [1, 3] });
  });

  test('refuses a type that it could not take apart', () => {
    expect(() => skipInvalid(Line)).toThrow('takes a list');
    expect(() => skipInvalid(delimited(Integer))).toThrow('put any other wrapper around it');
  });

  test('says nothing of what was let go inside a dropped item', () => {
    const Item = defineModel('Item', { count: fallback(Integer, 0), name: String });
    expect(read(skipInvalid([Item]), [{ count: 'x' }])[1]).toEqual(['dropped 0 (0.name: required)']);
  });

  test('fails the load on the refusal of an async rule', async () => {
    const Checked = defineModel('Checked', { name: { type: String, rules: async () => false } });
    await expect(parseAsync(skipInvalid([Checked]), [{ name: 'a' }])).rejects.toThrow('[0].name');
  });
});

describe('what is let go', () => {
  const Order = defineModel('Order', { id: Integer, lines: skipInvalid([Line]) });
  const input = { id: 1, lines: [{ ...good, unit_price: -1 }, good] };
  const values = {
    id: 1,
    lines: [
      { sku: 'a', unitPrice: -1 },
      { sku: 'a', unitPrice: 1 },
    ],
  };
  const empty = () => parse(Order, { id: 1, lines: [] });

  test.each<[string, (options: LoadOptions) => unknown]>([
    ['parse', (options) => parse(Order, input, options)],
    ['parseAsync', (options) => parseAsync(Order, input, options)],
    ['cast', (options) => cast(Order, input, options)],
    ['create', (options) => create(Order, values, options)],
    ['patch', (options) => patch(empty(), input, options)],
    [
      'a Standard Schema',
      (options) => (standardSchema(Order, options)['~standard'].validate(input) as any).value,
    ],
  ])('is heard once from %s', async (_, load) => {
    const onIssue = jest.fn();
    expect(serialize((await load({ onIssue })) as object)).toEqual({ id: 1, lines: [good] });
    expect(onIssue.mock.calls).toEqual([
      [
        {
          code: 'notGreaterThanOrEqualTo',
          message: 'must be at least 0',
          params: { min: 0 },
          label: 'Price',
          path: ['lines', 0, 'unitPrice'],
          wirePath: ['lines', 0, expect.stringMatching(/unit_?price/i)],
          letGo: { how: 'dropped', wirePath: ['lines', 0] },
        },
      ],
    ]);
  });

  test('goes to the configured function, in the words of the call', () => {
    const heard: string[] = [];
    configure({ onIssue: ({ message }) => heard.push(message) });
    parse(Order, input, { messages: { notGreaterThanOrEqualTo: '{path} is too low' } });
    expect(heard).toEqual(['lines[0].unit_price is too low']);
  });

  test('is not heard from a load that fails', () => {
    const onIssue = jest.fn();
    expect(safeParse(Order, { ...input, id: 'x' }, { onIssue })).toMatchObject({
      issues: [{ path: ['id'] }],
    });
    expect(onIssue).not.toHaveBeenCalled();
  });

  test('is a warning, once, if nobody listens', () => {
    const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
    const Counts = holding(skipInvalid([Integer]));
    for (const source of ['json', 'json', 'query'] as const) parse(Counts, { field: ['x', 'y'] }, { source });
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/dropped a bad value \(field\[0\].*onIssue/)]]);
  });

  test('is the same in a lenient load that nobody hears', () => {
    jest.spyOn(console, 'warn').mockImplementation(() => {});
    expect(cast(Order, input).lines).toHaveLength(1);
  });

  test('is nothing in applyDiff, where one bad operation would cost what the instance held', () => {
    const holder = parse(
      defineModel('Holder', { all: fallback([Integer], []), some: skipInvalid([Integer]) }),
      { all: [1], some: [1] },
    );
    for (const path of ['/all/0', '/some/0'])
      expect(() => applyDiff(holder, [{ op: 'replace', path, value: 'x' }])).toThrow('must be an integer');
  });

  test('is nothing in an assignment, or in the proof of the stored form', () => {
    const onIssue = jest.fn();
    configure({ onIssue });
    const holder: any = parse(holding({ type: fallback(Integer, 0), rules: min(0), cast: true }), {
      field: 1,
    });
    holder.field = '-1';
    expect(serialize(holder, { io: 'stored' })).toEqual({ field: -1 });
    holder.field = 'x';
    expect([holder.field, onIssue.mock.calls]).toEqual(['x', []]);
  });

  test('is nothing in a draft', () => {
    expect(create(Order, values, { validate: false }).lines).toHaveLength(2);
  });

  test('does not show in JSON Schema', () => {
    const plain = defineModel('Holder', { a: nullable(Integer), b: [Integer] });
    const tolerant = defineModel('Holder', { a: fallback(Integer, null), b: skipInvalid([Integer]) });
    expect(toJsonSchema(tolerant)).toEqual(toJsonSchema(plain));
  });
});

describe('an open enum', () => {
  const Status = enumOf(['paid', 'sent'], { open: true });

  test('keeps an unknown member as it is, and refuses another kind of value', () => {
    expect(read([Status], ['paid', ' Lost '])).toEqual([['paid', ' Lost '], []]);
    expect(codesFrom(Status, 5)).toEqual([': wrongType']);
    expect(read(holding(enumOf([1, 2], { open: true })), { field: '7' }, { source: 'query' })[0]).toEqual({
      field: 7,
    });
  });

  test('shows its members in JSON Schema', () => {
    expect(toJsonSchema(Status).anyOf).toEqual([
      { type: 'string', enum: ['paid', 'sent'] },
      { type: 'string' },
    ]);
  });

  test('is refused as a tag', () => {
    const [First, Second] = [holding(Status), holding(enumOf(['lost']))];
    expect(() => parse(unionOf(First, Second), { field: 'lost' })).toThrow(
      'An open enum cannot tell models apart',
    );
  });

  test('has members of one kind', () => {
    expect(() => enumOf(['a', 1], { open: true })).toThrow('only strings or only numbers');
  });
});
