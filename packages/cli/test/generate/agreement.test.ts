import { expect, test } from '@jest/globals';
import { Ajv2020 } from 'ajv/dist/2020';
import addFormats from 'ajv-formats';
import { safeParse, stringify } from 'entt-models';
import fc from 'fast-check';
import { generateFrom, load } from '../support/generate';
import { schemas, values } from '../support/schemas';

const runs = { numRuns: Number(process.env.FUZZ_CASES ?? 25), seed: Number(process.env.FUZZ_SEED ?? 1) };
const inputs = fc.sample(values, { numRuns: 200, seed: runs.seed });
const ajv = addFormats(new Ajv2020({ strict: false, validateSchema: false, code: { optimize: false } }));

/** Ajv's own code throws on some unions beside `patternProperties`. */
function verdictOf(validate: (input: unknown) => boolean, input: unknown) {
  try {
    return validate(input);
  } catch {
    return undefined;
  }
}

test('the models of a random schema take what Ajv takes, and no more unless the command says so', () =>
  fc.assert(
    fc.property(schemas, fc.boolean(), (schema, isLegacy) => {
      const { code, printed, warned } = generateFrom({ 'root.json': schema });
      expect({ code, warned }).toMatchObject({ code: 0 });
      const { Root } = load(printed, isLegacy);
      const Tolerant = load(generateFrom({ 'root.json': schema }, '--tolerant').printed, isLegacy).Root;
      // Tolerant models spread a union in another, so that an input which fits several options may take another.
      const isNested = (JSON.stringify(schema).match(/"(one|any)Of"/g) ?? []).length > 1;
      const validate = ajv.compile(schema);
      for (const input of inputs) {
        const [isValid, result, tolerated] = [
          verdictOf(validate, input),
          safeParse(Root, input),
          safeParse(Tolerant, input),
        ];
        if (isValid === undefined) continue;
        const written = result.ok && stringify(result.value);
        const fault =
          (result.ok !== isValid && (isValid || !warned) && `is ${isValid ? 'refused' : 'taken'}`) ||
          (isValid &&
            !(tolerated.ok && (isNested || warned || stringify(tolerated.value) === written)) &&
            'is read in another way by the tolerant model') ||
          (written && !safeParse(Root, JSON.parse(written)).ok && 'is not read back');
        if (fault) throw new Error(`${JSON.stringify(input)} ${fault}:\n${printed}`);
      }
    }),
    runs,
  ));
