import { describe, expect, test } from '@jest/globals';
import { DefinitionError, parseJson, Unknown } from 'entt-models';
import { refusalOf } from '../support/issues';
import { Customer } from '../support/order';

const text = '{"name": "Café 😀"}';
const utf16 = (source: string) => Buffer.from(source, 'utf16le');

describe('parseJson', () => {
  test.each<[string, string | Uint8Array | ArrayBuffer]>([
    ['text', text],
    ['text with a byte-order mark', `\ufeff${text}`],
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16LE', utf16(text)],
    ['UTF-16LE with a mark', utf16(`\ufeff${text}`)],
    ['UTF-16BE', utf16(text).swap16()],
    ['UTF-16BE with a mark', utf16(`\ufeff${text}`).swap16()],
    ['an ArrayBuffer', new TextEncoder().encode(text).buffer as ArrayBuffer],
    ['a part of a buffer', Buffer.from(`xx${text}yy`).subarray(2, -2)],
  ])('reads %s', (_, json) => {
    expect(Customer.parseJson(json).name).toBe('Café 😀');
  });

  test.each([
    ['{\r\n  "name": "a",\n}', 'is not valid JSON: expected double-quoted property name at line 3, column 1'],
    ['{"name": hunter2}', "is not valid JSON: unexpected 'h' at line 1, column 10"],
    ['{"s": [1,\n2,]}', "is not valid JSON: unexpected ']' at line 2, column 3"],
    ['\u00a0{}', 'is not valid JSON: unexpected U+00A0 at line 1, column 1'],
    ['undefined', "is not valid JSON: unexpected 'u' at line 1, column 1"],
    [undefined as any, 'is not valid JSON: it is empty'],
    ['{"name": ', 'is not valid JSON: it ends too early'],
    [' ', 'is not valid JSON: it is empty'],
  ])('names the fault in %j without quoting it', (json, message) => {
    const error = refusalOf(() => Customer.parseJson(json));
    expect(error.message).toBe(`Invalid Customer (1 issue)\n  ${message}`);
    expect(error.issues[0].code).toBe('invalidJson');
  });

  test('gives the position as params', () => {
    expect(refusalOf(() => parseJson(Unknown, '[1]\n x')).issues[0].params).toEqual({ line: 2, column: 2 });
  });

  test.each([
    [Buffer.from('{\n"name": "Café"}', 'latin1'), 'is not valid UTF-8 at line 2'],
    [utf16('"\ud800"'), 'is not valid UTF-16LE at line 1'],
    [Buffer.from([0xff, 0xfe, 0, 0, 0x31, 0, 0, 0]), 'is UTF-32'],
    [Buffer.from([0, 0, 0, 0x31]), 'is UTF-32'],
  ])('refuses bytes that it would have to guess at (%#)', (bytes, fault) => {
    expect(refusalOf(() => parseJson(Unknown, bytes)).issues).toMatchObject([
      { code: 'invalidEncoding', message: `${fault}; save it as UTF-8` },
    ]);
  });

  test('checks the value, with the options given', () => {
    const error = refusalOf(() => Customer.parseJson('{"name": "a", "x": 1}', { unknownKeys: 'reject' }));
    expect(error.issues).toMatchObject([{ code: 'unknownKey' }]);
  });

  test('of something that is already parsed is misuse', () => {
    expect(() => Customer.parseJson({} as any)).toThrow(DefinitionError);
    expect(() => Customer.parseJson({} as any)).toThrow('expected JSON as text or bytes');
  });
});

describe('a fault in JSON text', () => {
  const messageOf = (json: string) => refusalOf(() => parseJson(Unknown, json)).issues[0].message;

  test('is placed by lines that end in a lone carriage return too', () => {
    expect(messageOf('[1,\r2,\rx]')).toBe("is not valid JSON: unexpected 'x' at line 3, column 1");
  });

  test.each([
    ['[\u0001]', 'U+0001 at line 1, column 2'],
    ['[\u007f]', 'U+007F at line 1, column 2'],
    ['[tr ue]', 'U+0020 at line 1, column 4'],
  ])('is named by its code if it cannot be seen (%j)', (json, fault) => {
    expect(messageOf(json)).toBe(`is not valid JSON: unexpected ${fault}`);
  });

  test('is searched for in up to 262,144 characters, and in no longer text', () => {
    expect(messageOf('[x]'.padEnd(2 ** 18))).toBe("is not valid JSON: unexpected 'x' at line 1, column 2");
    expect(messageOf('[x]'.padEnd(2 ** 18 + 1))).toBe('is not valid JSON');
  });

  test('is not placed by words in the text itself', () => {
    expect(messageOf('[x at position 9]')).toBe("is not valid JSON: unexpected 'x' at line 1, column 2");
  });
});

test('a byte-order mark inside a string is data', () => {
  expect(parseJson(String, '"a\ufeffb"')).toBe('a\ufeffb');
});

test.each([
  [0xfe, 0x31],
  [0xff, 0x31],
  [0x31, 0xfe],
  [0x31, 0xff],
])('half of a byte-order mark (%d, %d) does not make bytes UTF-16', (first, second) => {
  expect(refusalOf(() => parseJson(Unknown, Uint8Array.of(first, second))).issues).toMatchObject([
    { code: 'invalidEncoding', params: { encoding: 'UTF-8' } },
  ]);
});
