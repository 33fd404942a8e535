import { isUtf8 } from 'node:buffer';
import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { parseJson, Unknown } from 'entt-models';
import { holds } from './cases';
import { mutated } from './damage';
import { outcomeOf, portrait } from './outcomes';

const texts = fc.json({ stringUnit: 'binary', maxDepth: 3 });

const encodings = fc.constantFrom(
  (text: string) => Buffer.from(text),
  (text: string) => Buffer.from(text, 'utf16le'),
  (text: string) => Buffer.from(text, 'utf16le').swap16(),
);

const read = (json: string | Uint8Array) => outcomeOf(() => parseJson(Unknown, json));

describe('the JSON reader', () => {
  test('reads UTF-8 and UTF-16, marked or not, from any part of a buffer', () => {
    holds(
      fc.tuple(texts, encodings, fc.constantFrom('', '\ufeff', ' ', '\r\n'), fc.nat(3)),
      ([text, encode, start, offset]) => {
        const bytes = Buffer.concat([Buffer.alloc(offset), encode(start + text), Buffer.alloc(1)]).subarray(
          offset,
          -1,
        );
        expect(portrait(read(bytes))).toBe(portrait({ value: JSON.parse(text) }));
      },
    );
  });

  test('accepts just the text that JSON.parse does, and words its refusal on one printable line', () => {
    holds(mutated(texts, '{}[]",:\\\n\t\0 0e-.tnu\u00a0\u001b'), (text) => {
      let expected;
      try {
        expected = { value: JSON.parse(text) };
      } catch {
        const message = expect.stringMatching(/^is not valid JSON: [ -~]+$/);
        return expect(read(text).issues).toEqual([expect.objectContaining({ code: 'invalidJson', message })]);
      }
      expect(portrait(read(text))).toBe(portrait(expected));
    });
  });

  test('never patches up a damaged character', () => {
    const bytes = fc.uint8Array({ min: 0x7e, minLength: 1, maxLength: 4 });
    holds(bytes, (inner) => {
      const { value, issues } = read(Buffer.concat([Buffer.from('"a'), inner, Buffer.from('"')]));
      expect(value ?? issues![0].code).toBe(isUtf8(inner) ? `a${Buffer.from(inner)}` : 'invalidEncoding');
    });
  });

  test('gives a value or one issue for any bytes', () => {
    const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 0xfe, 0xff, 0xef, 0xbb, 0xbf, 0xd8, 0x22, 0x31));
    holds(fc.array(byte), (bytes) => {
      const codes = read(Uint8Array.from(bytes)).issues?.map(({ code }) => code);
      expect([undefined, ['invalidJson'], ['invalidEncoding']]).toContainEqual(codes);
    });
  });
});
