import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from '@jest/globals';
import * as entt from 'entt-models';
import { check, defineModel, enumOf, parseJson, type Issue } from 'entt-models';
import { issuesFrom, refusalOf } from '../support/issues';

const source = new URL('../../src/', import.meta.url);
const read = (path: string) => readFileSync(new URL(path, source), 'utf8');
const captures = (text: string, expression: RegExp) =>
  Array.from(text.matchAll(expression), ([, found]) => found);

const rows = read('../../../docs/errors.md')
  .split(/^## /m)
  .find((section) => section.startsWith('Codes'))!
  .split('\n')
  .filter((line) => line.startsWith('| `'))
  .map((line) => {
    const [, code, cause, params, message] = line.split('|').map((cell) => cell.trim());
    return { code: code.slice(1, -1), cause, params: captures(params, /`(.+?)`/g), message };
  });

const MOMENT = new Date('2027-01-05');

const optional = { type: String, optional: true };
const NO_CONTACT = defineModel('Contact', { email: optional, phone: optional }).parse({});

/** The argument of each built-in rule, and a value that breaks the rule. */
// prettier-ignore
const RULES: Record<string, [argument: unknown, value: unknown]> = {
  present: [undefined, ''], notNull: [undefined, null], forbidden: [undefined, 1],
  minLength: [2, 'a'], maxLength: [2, 'abc'], length: [2, 'a'],
  min: [2, 1], max: [2, 3], greaterThan: [2, 2], lessThan: [2, 2], integer: [undefined, 0.5], equalTo: [2, 1],
  oneOf: [['a', 'b'], 'c'], noneOf: [['a'], 'a'],
  before: [MOMENT, MOMENT], after: [MOMENT, MOMENT], sameInstant: [MOMENT, new Date(0)],
  pattern: [/^a/, 'b'], email: [undefined, 'a'], url: [undefined, 'a'], uuid: [{ version: 4 }, 'a'], identifier: [undefined, '1'],
  multipleOf: [2, 3], unique: [undefined, [1, 1]], ip: [{ version: 4 }, 'a'], isoDate: [undefined, 'a'], isoDateTime: [undefined, 'a'],
  exactlyOneOf: ['email', NO_CONTACT], atLeastOneOf: ['email', NO_CONTACT],
};

/** These pass on the code of another rule, or of their caller. */
const CODELESS = ['each', 'propType', 'rule', 'when'];

const issueOfRule = (name: string) =>
  check(RULES[name][1], (entt as any)[name](RULES[name][0], ...(/OneOf$/.test(name) ? ['phone'] : [])))[0];

function provokedIssues(): Issue[] {
  const cycle: unknown[] = [];
  cycle.push(cycle);
  const tagged = (method: string) => defineModel(method, { method: enumOf([method]) });
  const Ticket = defineModel('Ticket', {
    id: { type: Number, readOnly: true, deserialize: (id) => id.valueOf() },
  });
  const thrown = (call: () => unknown) => refusalOf(call).issues;
  return [
    ...Object.keys(RULES).map(issueOfRule),
    ...check(1, () => false),
    ...check('abc', String, entt.minLength(4), entt.maxLength(2), entt.length(2)),
    ...check(MOMENT, Date, entt.before(MOMENT), entt.after(MOMENT), entt.sameInstant(new Date(0))),
    ...[enumOf(['a']), entt.unionOf(Number, enumOf(['a']))].flatMap((type) => issuesFrom(type, true)),
    ...issuesFrom(entt.recordOf(Number, { keys: enumOf(['b']) }), { a: 1 }),
    ...issuesFrom(Ticket, { other: 1 }, { unknownKeys: 'reject' }),
    ...issuesFrom(Ticket, { ID: 1 }),
    ...issuesFrom(Ticket, { id: null }),
    ...issuesFrom([entt.Integer], new Array(101).fill(0.5)),
    ...issuesFrom(entt.recordOf(Number, { keys: entt.Integer }), { a: 1 }),
    ...issuesFrom(entt.tupleOf(Number), []),
    ...issuesFrom(entt.tupleOf(Number, { rest: Number }), []),
    ...issuesFrom(entt.unionOf(tagged('card'), tagged('transfer')), {}),
    ...issuesFrom(entt.Unknown, cycle),
    ...issuesFrom(entt.fileOf({ maxSize: 2, types: ['image/png'] }), new File(['abc'], 'a.txt')),
    ...thrown(() => Ticket.parse({ id: 1 }).patch({ id: 2 })),
    ...['', '{,', Buffer.from('1\0\0\0'), Buffer.from([0x31, 0xff])].flatMap((json) =>
      thrown(() => parseJson(Number, json)),
    ),
    ...thrown(() => entt.serialize(cycle)),
    ...['id', '/none', '/id'].flatMap((path) =>
      thrown(() => entt.applyDiff(Ticket.parse({ id: 1 }), [{ op: 'test', path, value: 2 }])),
    ),
  ];
}

describe('the page of error codes', () => {
  test('lists each code in the source once, and no other', () => {
    const files = readdirSync(source, { recursive: true, encoding: 'utf8' }).filter((file) =>
      file.endsWith('.ts'),
    );
    const spelt = files.flatMap((file) => captures(read(file), /\bcode\s*[:=]\s*'(\w+)'/g));
    // Some rules take their codes from a table, so the rules are asked too.
    const reported = Object.keys(RULES).map((name) => issueOfRule(name).code);
    expect(rows.map(({ code }) => code).sort()).toEqual([...new Set([...spelt, ...reported])].sort());
  });

  test('names every exported rule beside its code', () => {
    const exported = captures(
      read('index.ts'),
      /export \{([^}]+)\} from '\.\/(?:rules\/|validate\/(?:unique|alternatives))/g,
    )
      .flatMap((names) => names.split(',').map((name) => name.trim()))
      .filter((name) => name in entt);
    expect(exported.sort()).toEqual([...Object.keys(RULES), ...CODELESS].sort());
    for (const name of Object.keys(RULES)) {
      expect(rows.find(({ code }) => code === issueOfRule(name).code)?.cause).toContain(`\`${name}`);
    }
  });

  test.each(rows)('has the message and the params that $code really has', ({ code, params, message }) => {
    const issues = provokedIssues().filter((issue) => issue.code === code);
    expect(issues.map((issue) => issue.message)).toContain(message);
    const found = new Set(issues.flatMap((issue) => Object.keys(issue.params)));
    expect([...found].sort()).toEqual(params.map((name) => name.replace('?', '')).sort());
    for (const name of params.filter((each) => !each.endsWith('?'))) {
      for (const issue of issues) expect(issue.params).toHaveProperty(name);
    }
  });
});
