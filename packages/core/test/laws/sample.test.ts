import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import * as entt from 'entt-models';
import { build, STAFF } from './models';
import { has, hasAnywhere, outline, plans } from './plans';

const CASES = Number(process.env.FUZZ_CASES ?? 60);
const SEED = Number(process.env.FUZZ_SEED ?? 1);

test('a sample is valid and the same for one seed, or else an error names what could not be met', () => {
  const reasons: string[] = [];
  const property = fc.property(plans([]), fc.nat(), fc.boolean(), (plan, seed, isStaff) => {
    const context = isStaff && has(plan, 'excluding', 'including') ? STAFF : undefined;
    const options = { context, skipAsync: hasAnywhere(plan, 'asyncRule') };
    const draw = () => entt.sample(build(plan).type, { ...options, seed }) as object;
    let instance;
    try {
      instance = draw();
    } catch (error) {
      expect(`${outline(plan)} ${error}`).toMatch(
        /DefinitionError: sample: \S+ (has no value that passes|has a fake that fails|must be an inst)/,
      );
      return void reasons.push(`${error}`);
    }
    expect([outline(plan), entt.issuesOf(instance, options)]).toEqual([outline(plan), []]);
    expect(entt.stringify(draw())).toBe(entt.stringify(instance));
  });
  fc.assert(property, { numRuns: CASES, seed: SEED });
  if (process.env.FUZZ_CASES)
    console.log(`${reasons.length} of ${CASES} had no sample:\n${reasons.sort().join('\n')}`);
  expect(reasons.length).toBeLessThan(CASES * 0.2);
});
