import { describe, expect, test } from '@jest/globals';
import { safeParse, stringify, type Issue, type JsonSchemaOptions } from 'entt-models';
import fc from 'fast-check';
import { blueprints, type Blueprint, type Feature } from '../properties/blueprints';
import { build, CONTEXT } from '../properties/build';
import { holds } from '../properties/cases';
import { damaged } from '../properties/damage';
import { validInputs } from '../properties/valid-inputs';
import { TARGETS, validatorFor } from './ajv';

const MODELS = Number(process.env.FUZZ_CASES ?? 600) / 10;
const INPUTS_PER_MODEL = 15;

/** The blueprint with every field and shape in it put through a function. */
function rewritten(blueprint: Blueprint, edit: (part: any) => unknown): Blueprint {
  return JSON.parse(JSON.stringify(blueprint), (_, part) =>
    part && typeof part === 'object' ? edit(part) : part,
  );
}

/** Ajv skips a property named `__proto__`, which is the alias of this field. */
function forAjv(part: any) {
  return part.name === 'itemCount' ? { ...part, wire: 'plain' } : part;
}

/** Takes out what docs/json-schema.md lists as not expressible. */
function expressible(target: string, context?: string) {
  return (part: any) => {
    if (part.wire === 'fallback') part.wire = 'split';
    // The alias of this field is '1'.
    if (part.name === 'patch' && part.wire === 'nested') part.wire = 'alias';
    if (part.behaviour === 'set') part.behaviour = 'none';
    // A field's own collection has a maxLength, and a Set counts a repeated item once.
    if (part.shape?.kind === 'set') part.shape.kind = 'list';
    // A schema does not name the fields that a context leaves out, whose keys a rest refuses.
    if (context && part.unknownKeys === 'rest') part.unknownKeys = 'keep';
    if (!target.startsWith('openapi')) return part;
    if (/tuple/i.test(part.kind) && target === 'openapi-3.0') return { kind: 'list', of: part.parts[0] };
    return part.kind === 'leaf' && /^(date|bigint|bytes|seconds|milliseconds)$/.test(part.name)
      ? { ...part, name: 'day' }
      : part;
  };
}

function isUnsafeInteger({ message }: Issue) {
  return message.includes('too large to be exact');
}

/** Runs a comparison on random models and inputs, and gives how often it answered true and false. */
function sample(
  { without, edit, isDamaged }: { without: Feature[]; edit(part: any): unknown; isDamaged: boolean },
  options: JsonSchemaOptions,
  compare: (model: any, input: unknown, validate: (input: unknown) => boolean) => boolean,
) {
  const counts = { accepted: 0, refused: 0 };
  const cases = blueprints(without)
    .map((blueprint) => rewritten(blueprint, (part) => forAjv(edit(part))))
    .chain((blueprint) => {
      const valid = validInputs(blueprint);
      const input = isDamaged ? fc.oneof(valid, damaged(valid), damaged(valid)) : valid;
      return fc.tuple(
        fc.constant(blueprint),
        fc.array(input, { minLength: INPUTS_PER_MODEL, maxLength: INPUTS_PER_MODEL }),
      );
    });
  holds(
    fc.noShrink(cases),
    ([blueprint, inputs]) => {
      const model = build(blueprint);
      const validate = validatorFor(model, options);
      for (const input of inputs)
        counts[compare(model, JSON.parse(JSON.stringify(input)), validate) ? 'accepted' : 'refused']++;
    },
    MODELS,
  );
  return counts;
}

describe.each(TARGETS)('in %s, for random models', (target) => {
  test.each([undefined, CONTEXT])(
    'Ajv and safeParse agree on valid and damaged input, in the context %s',
    (context) => {
      const plan = { without: ['opaque' as const], edit: expressible(target, context), isDamaged: true };
      const counts = sample(plan, { target, context }, (model, input, validate) => {
        const result = safeParse(model, input, { context });
        const issues = result.ok ? [] : result.issues;
        // No schema says that an integer must be exact, so such an input may get either answer.
        if (!issues.length || !issues.every(isUnsafeInteger))
          expect({ input, issues, isValid: validate(input) }).toEqual({ input, issues, isValid: result.ok });
        return result.ok;
      });
      expect(Math.min(counts.accepted, counts.refused)).toBeGreaterThan((MODELS * INPUTS_PER_MODEL) / 5);
    },
  );

  test('Ajv accepts what serialize writes, with every type, rule and mapping', () => {
    const plan = { without: [], edit: (part: unknown) => part, isDamaged: false };
    const counts = sample(plan, { target, io: 'output' }, (model, input, validate) => {
      const output = JSON.parse(stringify(model.parse(input)));
      expect({ output, isValid: validate(output) }).toEqual({ output, isValid: true });
      // The schema is not an empty one.
      return !validate([output]);
    });
    expect(counts.refused).toBe(0);
  });
});
