import { expect, test } from '@jest/globals';
import { defineModel, jsonText, parse, parsePatch } from 'entt-models';
import { holdsForModels } from './cases';
import { outcomeOf, portrait, underBothEngines } from './outcomes';

test('both engines load and patch from JSON text as from the JSON itself', () => {
  holdsForModels({ inputs: 'json' }, (model, input) => {
    const text = JSON.stringify(input ?? null);
    const Plain = defineModel('Holder', { a: model });
    const Wrapped = defineModel('Holder', { a: jsonText(model) });
    for (const load of [parse, parsePatch] as (typeof parsePatch)[]) {
      const expected = portrait(outcomeOf(() => load(Plain, { a: JSON.parse(text) })));
      for (const source of ['query', 'form'] as const) {
        const found = underBothEngines(() =>
          portrait(outcomeOf(() => load(Wrapped, { a: text }, { source }))),
        );
        expect(found).toEqual([expected, expected]);
      }
    }
  });
});
