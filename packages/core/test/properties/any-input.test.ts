import { describe, expect, test } from '@jest/globals';
import {
  cast,
  create,
  deserialize,
  EnTT,
  issuesOf,
  merge,
  parse,
  parsePatch,
  patch,
  stringify,
} from 'entt-models';
import type { Model } from './build';
import { holdsForModels } from './cases';
import { outcomeOf, portrait } from './outcomes';
import { toQuery } from './queries';

const draft = (model: Model) => create(model, {}, { validate: false });

const LOADS: Record<string, (model: Model, input: any) => unknown> = {
  json: (model, input) => parse(model, input),
  query: (model, input) => parse(model, input, { source: 'query' }),
  form: (model, input) => parse(model, input, { source: 'form', unknownKeys: 'keep' }),
  create: (model, input) => create(model, input),
  cast: (model, input) => issuesOf(cast(model, input)),
  parsePatch: (model, input) => parsePatch(model, input),
  patch: (model, input) => patch(draft(model), input),
};

function sharedPrototypes(model: Model) {
  const prototypes = [Object.prototype, Array.prototype, Function.prototype, EnTT.prototype, model.prototype];
  return prototypes.map((prototype) => Reflect.ownKeys(prototype).length);
}

/** Whether anything in a value inherits the marker that the damaged inputs try to plant. */
function isPolluted(value: any, seen = new Set()): boolean {
  if (typeof value !== 'object' || value === null || seen.has(value)) return false;
  seen.add(value);
  if ('polluted' in value && !Object.hasOwn(value, 'polluted')) return true;
  const parts = value instanceof Map || value instanceof Set ? [...value.values()] : Object.values(value);
  return parts.some((part) => isPolluted(part, seen));
}

describe('any input', () => {
  test('gives a value or a ValidationError, is left as it was, and changes no prototype', () => {
    holdsForModels({ inputs: 'any' }, (model, input) => {
      const before = [portrait(input), sharedPrototypes(model)];
      const results = Object.values(LOADS).map((load) => outcomeOf(() => load(model, input)).value);
      expect([portrait(input), sharedPrototypes(model)]).toEqual(before);
      expect(isPolluted(results)).toBe(false);
    });
  });

  test('sent as a query string gives a valid instance or a ValidationError', () => {
    holdsForModels({ inputs: 'json' }, (model, input) => {
      const before = sharedPrototypes(model);
      const { value } = outcomeOf(() => parse(model, toQuery(input), { source: 'query' }));
      expect(issuesOf([value])).toEqual([]);
      expect(sharedPrototypes(model)).toEqual(before);
      expect(isPolluted(value)).toBe(false);
    });
  });

  test('loaded leniently into an instance can still be checked and written', () => {
    holdsForModels({ inputs: 'json' }, (model, input) => {
      for (const load of [deserialize, merge]) {
        const instance = draft(model);
        outcomeOf(() => load(instance, input));
        issuesOf(instance);
        expect(isPolluted([instance, JSON.parse(stringify(instance))])).toBe(false);
      }
    });
  });

  test('that is refused has issues that are plain JSON', () => {
    holdsForModels({ inputs: 'any' }, (model, input) => {
      const { issues = [] } = outcomeOf(() => parse(model, input));
      expect(JSON.parse(JSON.stringify(issues))).toEqual(issues);
    });
  });
});
