import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import {
  defineModel,
  Integer,
  parseJson,
  recordOf,
  skipInvalid,
  unionOf,
  type Issue,
  type TypeSpec,
} from 'entt-models';
import { holds } from '../properties/cases';
import { refusalOf } from '../support/issues';

const Server = defineModel(
  'Server',
  { hostName: String, port: Integer },
  { naming: 'snake_case', unknownKeys: 'reject' },
);
const Config = defineModel('Config', { servers: [Server] });

const placeOf = ({ code, line, column }: Issue) => `${code} ${line}:${column}`;
const placesIn = (type: TypeSpec, json: string | Uint8Array) =>
  refusalOf(() => parseJson(type, json, { positions: true })).issues.map(placeOf);

const text = `{
  "servers": [
    { "host_name": "a\\"]", "port": "80" },
    { "port": 1, "prot": 2 }
  ]
}`;

test('an issue is at its value, at its key if that is unknown, and at its object if it is missing', () => {
  const expected = ['wrongType 3:36', 'required 4:5', 'unknownKey 4:18'];
  expect(placesIn(Config, text)).toEqual(expected);
  expect(placesIn(Config, `\ufeff${text.replaceAll('\n', '\r\n')}`)).toEqual(expected);
  expect(placesIn(Config, Buffer.from(`\ufeff${text}`, 'utf16le'))).toEqual(expected);
});

test('the message of the error has them, and those of its issues do not', () => {
  const error = refusalOf(() => parseJson(Config, text, { positions: true }));
  expect(error.message).toMatch(
    /^Invalid Config[^]*servers\[1\].host_name: is required \(line 4, column 5\)/,
  );
  expect(error.issues[1].message).toBe('is required');
});

test('of two equal keys the last counts, as it does in the value', () => {
  expect(placesIn(recordOf(Integer), '{"a":1,\n"\\u0061":"x"}')).toEqual(['wrongType 2:10']);
});

test('text that is not JSON has the place of its fault, which may be its end', () => {
  expect(placesIn(Config, '{\n  "a": 1,\n}')).toEqual(['invalidJson 3:1']);
  expect(placesIn(Config, '{\n  "a": [')).toEqual(['invalidJson 2:9']);
});

test('what is let go has a place too', () => {
  const heard: string[] = [];
  parseJson(skipInvalid([Integer]), '[1,\n null]', {
    positions: true,
    onIssue: (issue) => heard.push(placeOf(issue)),
  });
  expect(heard).toEqual(['cantBeNull 2:2']);
});

test('they are opt-in', () => {
  for (const options of [undefined, { positions: false }])
    expect(refusalOf(() => parseJson(Config, text, options)).issues[0]).not.toHaveProperty('line');
});

test('text of any depth is scanned', () => {
  expect(placesIn(Config, `{"deep":${'['.repeat(1e5)}${']'.repeat(1e5)},\n"servers":5}`)).toEqual([
    'wrongType 2:11',
  ]);
});

test('in any JSON, each issue points at the text of its value', () => {
  const NoNull: TypeSpec = unionOf(
    String,
    Number,
    Boolean,
    [() => NoNull],
    recordOf(() => NoNull),
  );
  holds(
    fc.tuple(fc.jsonValue({ stringUnit: 'binary' }), fc.constantFrom('', ' ', '\t')),
    ([value, indent]) => {
      const json = JSON.stringify([value, null], null, indent);
      const lines = json.split('\n');
      const { issues } = refusalOf(() => parseJson(NoNull, json, { positions: true }));
      for (const { line, column } of issues) expect(lines[line! - 1].slice(column! - 1)).toMatch(/^null/);
      expect(new Set(issues.map(placeOf)).size).toBe(issues.length);
    },
  );
});
