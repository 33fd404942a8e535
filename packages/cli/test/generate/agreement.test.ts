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

test('the models of a random schema take what Ajv takes, and no more unless the command says so', () =>
  fc.assert(
    fc.asyncProperty(schemas, fc.boolean(), async (schema, isLegacy) => {
      const { code, printed, warned } = await generateFrom({ 'root.json': schema });
      expect({ code, warned }).toMatchObject({ code: 0 });
      const { Root } = load(printed, isLegacy);
      const Tolerant = load(
        (await generateFrom({ 'root.json': schema }, '--tolerant')).printed,
        isLegacy,
      ).Root;
      const validate = ajv.compile(schema);
      for (const input of inputs) {
        const [isValid, result] = [validate(input), safeParse(Root, input)];
        const fault =
          result.ok !== isValid && (isValid || !warned)
            ? `is ${isValid ? 'refused' : 'taken'}`
            : isValid && !safeParse(Tolerant, input).ok
              ? 'is refused by the tolerant model'
              : result.ok && !safeParse(Root, JSON.parse(stringify(result.value))).ok && 'is not read back';
        if (fault) throw new Error(`${JSON.stringify(input)} ${fault}:\n${printed}`);
      }
    }),
    runs,
  ));
