import fc from 'fast-check';
import { blueprints, type Blueprint, type Feature } from './blueprints';
import { build, type Model } from './build';
import { anyJunk, damaged, jsonJunk } from './damage';
import { validInputs } from './valid-inputs';

// FUZZ_CASES=100000 gives every property that many cases. FUZZ_SEED=7 tries other ones.

const CASES = Number(process.env.FUZZ_CASES ?? 600);
const SEED = Number(process.env.FUZZ_SEED ?? 1);

/** Building a model costs far more than a parse, so a long run gives each model more inputs. */
const INPUTS_PER_MODEL = CASES > 10_000 ? 20 : 5;

/** Asserts a property on the seeded cases. */
export function holds<T>(arbitrary: fc.Arbitrary<T>, check: (value: T) => void, numRuns = CASES) {
  fc.assert(
    fc.property(arbitrary, (value) => void check(value)),
    { numRuns, seed: SEED },
  );
}

export interface CaseOptions {
  /** `valid` must be accepted. `json` adds damaged inputs. `any` also damages them with what JSON cannot carry. */
  inputs: 'valid' | 'json' | 'any';
  without?: Feature[];
}

/** Asserts a property on random models. One case is one model with one input. */
export function holdsForModels(
  { inputs, without }: CaseOptions,
  check: (model: Model, input: any, blueprint: Blueprint) => void,
) {
  const cases = blueprints(without).chain((blueprint) => {
    const valid = validInputs(blueprint);
    const broken = damaged(valid, inputs === 'any' ? anyJunk : jsonJunk);
    const input = inputs === 'valid' ? valid : fc.oneof(valid, broken, broken);
    const several = fc.array(input, { minLength: INPUTS_PER_MODEL, maxLength: INPUTS_PER_MODEL });
    return fc.record({ blueprint: fc.constant(blueprint), inputs: several });
  });
  holds(
    cases,
    ({ blueprint, inputs }) => {
      const model = build(blueprint);
      inputs.forEach((input, index) => {
        try {
          check(model, input, blueprint);
        } catch (cause) {
          throw new Error(`Failed on input ${index}: ${fc.stringify(input)}`, { cause });
        }
      });
    },
    Math.ceil(CASES / INPUTS_PER_MODEL),
  );
}
