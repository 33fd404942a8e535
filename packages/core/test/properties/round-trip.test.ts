import { describe, expect, test } from '@jest/globals';
import { clone, equals, issuesOf, parse, parseJson, safeParse, stringify } from 'entt-models';
import { issuesFrom } from '../support/issues';
import { holdsForModels } from './cases';

describe('a random model', () => {
  test('accepts the inputs that were made for it', () => {
    holdsForModels({ inputs: 'valid' }, (model, input) => expect(issuesFrom(model, input)).toEqual([]));
  });

  test('finds no issue in what it accepted', () => {
    holdsForModels({ inputs: 'any' }, (model, input) => {
      const result = safeParse(model, input);
      if (result.ok) expect(issuesOf(result.value)).toEqual([]);
    });
  });

  test('parses its own JSON to an equal model, and writes that alike', () => {
    holdsForModels({ inputs: 'valid', without: ['oneWay', 'overlap'] }, (model, input) => {
      const original = parse(model, input);
      const copy = parseJson(model, stringify(original));
      expect(stringify(copy)).toBe(stringify(original));
      expect(equals(copy, original)).toBe(true);
    });
  });

  test('with one-way fields, parses its input form to an equal model', () => {
    holdsForModels({ inputs: 'valid', without: ['overlap'] }, (model, input) => {
      const original = parse(model, input);
      expect(equals(parseJson(model, stringify(original, { io: 'input', hidden: true })), original)).toBe(
        true,
      );
    });
  });

  test('equals its clone', () => {
    holdsForModels({ inputs: 'valid' }, (model, input) => {
      const original = parse(model, input);
      expect(stringify(clone(original))).toBe(stringify(original));
      expect(equals(clone(original), original)).toBe(true);
    });
  });
});
