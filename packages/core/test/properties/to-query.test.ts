import { parse as parseQueryString } from 'node:querystring';
import { describe, expect, test } from '@jest/globals';
import { DefinitionError, equals, parse, serialize, toQuery } from 'entt-models';
import type { Blueprint, Feature } from './blueprints';
import { holdsForModels } from './cases';

/** Whether wire data has null, blank text, or a key that brackets cannot hold. */
function hasUnsayable(wire: unknown): boolean {
  if (typeof wire !== 'object') return String(wire).trim() === '';
  return !wire || Object.entries(wire).some(([key, item]) => /^$|[[\]]/.test(key) || hasUnsayable(item));
}

/** Text does not show the type of untyped data or of a union's option, and a strict model with no field takes no key. */
function isAmbiguous(blueprint: Blueprint) {
  return /"(unknown|object|keep|union)"|"fields":\[\][^}]*"reject"/.test(JSON.stringify(blueprint));
}

describe('the query of a random model', () => {
  test.each<Feature[][]>([[['overlap']], [[]]])(
    'reads back equal, also as a router holds it, and is refused only for a reason (without %j)',
    (without) => {
      const counts = { written: 0, refused: 0 };
      holdsForModels({ inputs: 'valid', without }, (model, input, blueprint) => {
        const original = parse(model, input);
        let text: string;
        try {
          text = String(toQuery(original, { hidden: true }));
        } catch (error) {
          const wire = serialize(original, { io: 'input', hidden: true });
          if (!(error instanceof DefinitionError && (hasUnsayable(wire) || isAmbiguous(blueprint))))
            throw error;
          return counts.refused++;
        }
        counts.written++;
        for (const query of [new URLSearchParams(text), parseQueryString(text)])
          expect(equals(parse(model, query, { source: 'query' }), original)).toBe(true);
      });
      expect(counts.written).toBeGreaterThan(counts.refused / 2);
    },
  );
});
