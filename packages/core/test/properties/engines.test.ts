import { describe, expect, test } from '@jest/globals';
import {
  cast,
  Entity,
  is,
  parse,
  safeParse,
  serialize,
  stringify,
  type LoadOptions,
  type Props,
  type SerializeOptions,
} from 'entt-models';
import type { Blueprint, FieldPlan } from './blueprints';
import { build, CONTEXT } from './build';
import { holdsForModels } from './cases';
import { NEAR_MISSES } from './damage';
import { leaves, type LeafName } from './leaves';
import { outcomeOf, portrait, underBothEngines } from './outcomes';

function expectAgreement(call: () => unknown) {
  const [generated, interpreted] = underBothEngines(() => portrait(outcomeOf(call)));
  expect(generated).toBe(interpreted);
}

/** Gives each case the next options in turn. */
function rotating<T>(...options: T[]) {
  let turn = 0;
  return () => options[turn++ % options.length];
}

/** Near the texts of a query that generated code reads by itself. */
const SPELLINGS = [
  '7',
  '-7',
  '07',
  '-0',
  '7.5',
  '7.0',
  '1e21',
  '1e+21',
  ' 7',
  'Infinity',
  'NaN',
  'true',
  'false',
  'TRUE',
  ' ',
  '\u00a0',
  ' a',
  'é',
];

describe('generated code and the interpreter', () => {
  test('parse to the same values, key order and issues', () => {
    const next = rotating<LoadOptions>(
      { context: CONTEXT },
      { unknownKeys: 'reject' },
      { unknownKeys: 'keep' },
      { io: 'output' },
      { limits: { issues: 1 } },
      { limits: { depth: 2 } },
    );
    holdsForModels({ inputs: 'any' }, (model, input) => {
      const options = next();
      expectAgreement(() => parse(model, input));
      expectAgreement(() => parse(model, input, options));
    });
  });

  test('say with is what parse does', () => {
    const next = rotating<LoadOptions>(
      { context: CONTEXT },
      { unknownKeys: 'reject' },
      { source: 'form' },
      { io: 'output' },
      { defaults: false },
      { limits: { depth: 2 } },
      { limits: { issues: 1 } },
    );
    holdsForModels({ inputs: 'any' }, (model, input) => {
      for (const options of [undefined, next()]) {
        const { ok } = safeParse(model, input, options);
        expect(underBothEngines(() => is(model, input, options))).toEqual([ok, ok]);
      }
    });
  });

  test('write the text that JSON.stringify makes of the wire data', () => {
    const next = rotating<SerializeOptions | undefined>(undefined, { context: CONTEXT }, { omitEmpty: true });
    holdsForModels({ inputs: 'any' }, (model, input) => {
      const { value } = outcomeOf(() => cast(model, input));
      for (const options of [undefined, next()]) {
        const text = outcomeOf(() => JSON.stringify(serialize(value, options)));
        expect(underBothEngines(() => outcomeOf(() => stringify(value, options)))).toEqual([text, text]);
      }
    });
  });

  // Random models seldom put one rule, one option and one bad value together, so these are all tried.
  test('agree on every leaf, with every kind of presence, for every near miss', () => {
    const plain: Omit<Blueprint, 'fields'> = {
      style: 'props',
      naming: undefined,
      unknownKeys: 'strip',
      hasComputed: false,
      hasModelRule: false,
    };
    const inputs = [{}, ...[...NEAR_MISSES, ...SPELLINGS].map((id) => ({ id }))];
    for (const name of Object.keys(leaves) as LeafName[]) {
      for (const presence of ['required', 'optional', 'default'] as const) {
        for (const nullable of [false, true]) {
          const field: FieldPlan = {
            name: 'id',
            shape: { kind: 'leaf', name },
            presence,
            nullable,
            wire: 'plain',
            behaviour: 'none',
          };
          const model = build({ ...plain, fields: [field] });
          for (const source of ['json', 'query'] as const) {
            const results = () => inputs.map((input) => safeParse(model, input, { source }));
            expectAgreement(() => [field, results()]);
            const verdicts = results().map(({ ok }) => ok);
            expect(underBothEngines(() => inputs.map((input) => is(model, input, { source })))).toEqual([
              verdicts,
              verdicts,
            ]);
          }
        }
      }
    }
  });

  test('keep the same bad values in a cast, and write them alike', () => {
    const next = rotating<SerializeOptions>(
      { context: CONTEXT },
      { limits: { depth: 2 } },
      { limits: { depth: 1 } },
    );
    holdsForModels({ inputs: 'any' }, (model, input) => {
      expectAgreement(() => cast(model, input));
      const { value } = outcomeOf(() => cast(model, input));
      const options = next();
      expectAgreement(() => serialize(value));
      expectAgreement(() => serialize(value, options));
      expectAgreement(() => serialize(value, { as: model }));
    });
  });

  test('are really two engines: only under codegen is a field read by generated code', () => {
    /** Whether the first function to read the probe was made by `new Function`. */
    function isProbedByGenerated(holder: object, call: () => unknown) {
      let reader = '';
      const get = () => ((reader ||= new Error().stack!.split('\n')[2]), 'x');
      Object.defineProperty(holder, 'probe', { get, enumerable: true, configurable: true });
      call();
      return /generated(Read|Write)/.test(reader);
    }
    holdsForModels({ inputs: 'valid' }, (model, input) => {
      // Generated code leaves such an input to the interpreter.
      if (Object.hasOwn(input, 'constructor')) return;
      const Probed = Entity()(
        class extends model {
          static props: Props = { probe: { type: String, alias: 'probe' } };
        },
      );
      expect(underBothEngines(() => isProbedByGenerated(input, () => parse(Probed, input)))).toEqual([
        true,
        false,
      ]);
      const instance = parse(Probed, input);
      expect(underBothEngines(() => isProbedByGenerated(instance, () => serialize(instance)))).toEqual([
        true,
        false,
      ]);
    });
  });
});
