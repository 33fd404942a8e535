// Run by small-heap.test.ts, in a process of its own: heavy-loads <engine> <name>. It prints the result as JSON.
import * as entt from 'entt-models';
import { check, defineModel, Integer, parseJson, Unknown, type TypeSpec } from 'entt-models';

const Row = defineModel('Row', {
  id: Integer,
  name: { type: String, rules: entt.minLength(1) },
  at: Date,
  tags: [String],
});
const Chain: TypeSpec = defineModel('Chain', { next: { type: () => Chain, optional: true } });

const list = (count: number, item: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => item(index)).join();

/** The number of issues, and the code of the last. */
function refusal(type: TypeSpec, json: string) {
  try {
    parseJson(type, json);
  } catch (error) {
    if (!(error instanceof entt.ValidationError)) throw error;
    return [error.issues.length, error.issues.at(-1)!.code];
  }
}

/** Each is a start, a part to repeat and an end, chosen to make a careless expression backtrack. */
// prettier-ignore
const TRAPS = [
  ['', 'a'], ['', '1'], ['', ' '], ['', '.'], ['', 'a.'], ['', '𠮷'], ['a@', 'a-'], ['a@', 'a.'], ['', '@'], ['data:', 'a'],
  ['http://', 'a.'], ['http://', '.'], ['http://', 'é'], ['http://', ':@'], ['http://example.com/', '%'], ['', '1e'],
  ['2027-01-05T10:00:00.', '1'], ['a', '['], ['a', '[]'], ['a[', 'a'],
];

/** Quadratic work on the longer texts would take hours, so to finish at all is to pass. */
function acceptedTraps() {
  const rules = [
    entt.email(),
    entt.uuid(),
    entt.identifier(),
    entt.url({ allowDataUrl: true }),
    entt.maxLength(5),
  ];
  const types = [Number, Integer, BigInt, Boolean, Date, entt.DateOnly];
  return [100_000, 2_000_000].flatMap((length) =>
    TRAPS.filter(([start, part]) => {
      const text = `${start}${part.repeat(length / part.length)}\\`;
      return (
        rules.some((rule) => check(text, rule).length === 0) ||
        types.some((type) => entt.safeParse(type, text, { source: 'query' }).ok) ||
        entt.safeParse(Row, { [text]: text }, { source: 'query' }).ok
      );
    }),
  );
}

const LOADS: Record<string, () => unknown> = {
  rows() {
    const row = (id: number) => `{"id":${id},"name":"Row ${id}","at":"2027-01-05T10:00:00Z","tags":["a"]}`;
    const rows = parseJson([Row], `[${list(300_000, row)}]`);
    return [rows.length, entt.issuesOf(rows).length, entt.serialize(rows.at(-1)).name];
  },
  badItems: () => refusal([Number], `[${list(1e6, () => '"x"')}]`),
  badRows: () => refusal([Row], `[${list(1e6, () => '{}')}]`),
  badOptions: () => refusal([entt.unionOf(Row, Chain)], `[${list(1e6, () => '{"next":1}')}]`),
  badUnderEach() {
    const Sheet = defineModel('Sheet', { ids: { type: [Number], rules: entt.each(entt.min(1)) } });
    return refusal(Sheet, `{"ids":[${list(1e6, () => '0')}]}`);
  },
  badEntries: () => refusal(entt.recordOf(Number), `{${list(1e6, (key) => `"k${key}":""`)}}`),
  strayKeys: () =>
    refusal(defineModel('Strict', {}, { unknownKeys: 'reject' }), `{${list(1e6, (key) => `"k${key}":0`)}}`),
  deepModel: () => refusal(Chain, `${'{"next":'.repeat(10_000)}{}${'}'.repeat(10_000)}`),
  deepUnknown: () => refusal(Unknown, '['.repeat(1e6) + ']'.repeat(1e6)),
  deepQuery() {
    const result = entt.safeParse(Chain, { [`next${'[next]'.repeat(2e6)}`]: '1' }, { source: 'query' });
    return result.ok || [result.issues.length, result.issues[0].code];
  },
  longTexts: acceptedTraps,
  unknownContexts() {
    let refused = 0;
    for (let index = 0; index < 20_000; index++) {
      const options = { context: `${index}`.padEnd(20_000, 'x').toUpperCase() };
      for (const call of [
        () => entt.parse(Chain, {}, options),
        () => entt.serialize(entt.parse(Chain, {}), options),
      ]) {
        try {
          call();
        } catch (error) {
          refused += +(error instanceof entt.DefinitionError);
        }
      }
    }
    return refused;
  },
};

const [engine, name] = process.argv.slice(2);
entt.configure({ codegen: engine === 'generated' });
console.log(JSON.stringify(LOADS[name]()));
