import { describe, expect, test } from '@jest/globals';
import {
  cast,
  clone,
  commit,
  configure,
  create,
  defineModel,
  enumOf,
  equals,
  Integer,
  isChanged,
  issuesOf,
  parse,
  parseAsync,
  parsePatch,
  patch,
  rule,
  unionOf,
  type LoadOptions,
} from 'entt-models';
import { CONTEXT } from './build';
import { holds, holdsForModels } from './cases';
import { fieldCases, modelOf } from './fields';
import { outcomeOf, portrait, underBothEngines } from './outcomes';
import { toQuery } from './queries';

/** A record with a `set` function or a mapping cannot be merged, and the engines must agree on that too. */
function mergedPatch(model: any, input: unknown) {
  try {
    return parsePatch(model, input, { records: 'merge' });
  } catch (error: any) {
    if (/cannot be merged by key/.test(error.message)) return error.message;
    throw error;
  }
}

function expectAgreement(call: () => unknown) {
  const [generated, interpreted] = underBothEngines(() => portrait(outcomeOf(call)));
  expect(generated).toBe(interpreted);
}

describe('generated code and the interpreter agree', () => {
  test('on query strings', () => {
    holdsForModels({ inputs: 'json' }, (model, input) => {
      expectAgreement(() => parse(model, toQuery(input), { source: 'query' }));
    });
  });

  test('on forms, on create and on patches', () => {
    holdsForModels({ inputs: 'any' }, (model, input) => {
      expectAgreement(() => parse(model, input, { source: 'form', unknownKeys: 'reject' }));
      const { value } = outcomeOf(() => cast(model, input));
      expectAgreement(() => create(model, { ...value }));
      expectAgreement(() => create(model, input, { context: CONTEXT, defaults: false }));
      expectAgreement(() => patch(create(model, {}, { validate: false }), input));
      expectAgreement(() => mergedPatch(model, input));
    });
  });

  test('on checking, copying and comparing what an instance holds', () => {
    holdsForModels({ inputs: 'any' }, (model, input) => {
      const { value } = outcomeOf(() => cast(model, input));
      if (!value) return;
      expectAgreement(() => issuesOf(value));
      expectAgreement(() => issuesOf(value, { context: CONTEXT, limits: { issues: 1, depth: 3 } }));
      expectAgreement(() => clone([value]));
      expectAgreement(() => [
        equals([value], clone([value])),
        equals([value], [create(model, {}, { validate: false })]),
      ]);
      expectAgreement(() => isChanged(commit(clone(value))));
    });
  });

  test('on each call of a function of the user, and on its order', () => {
    holds(fieldCases, ({ plans, input }) => {
      const log: string[] = [];
      const whole = (name: string, fields?: string[]) =>
        rule(name, (instance, _, { services }) => (log.push(`${name} ${services}`), instance.f0 !== 'cd'), {
          fields,
        });
      const model = modelOf(plans, log, { rules: [whole('all'), whole('first', ['f0'])] });
      const logged = (call: () => unknown) => () => ((log.length = 0), [outcomeOf(call), [...log]]);
      const instance = outcomeOf(() => cast(model, input)).value as object | undefined;
      expectAgreement(logged(() => parse([model], [input, input], { services: 'given' })));
      expectAgreement(logged(() => parse(model, input, { source: 'query' })));
      expectAgreement(logged(() => create(model, input)));
      expectAgreement(logged(() => instance && issuesOf(instance)));
    });
  });
});

describe('generated code is what runs', () => {
  /** The name of the function that calls a rule on each line, or on the order. */
  function callersIn(load: (model: any, input: any) => unknown) {
    const callers = new Set<string>();
    const note = () =>
      void callers.add(/generated(Read|Check)/.exec(new Error().stack!.split('\n')[2])?.[0] ?? 'interpreter');
    const line = (kind: string) =>
      defineModel(kind, { kind: enumOf([kind]), count: { type: Integer, default: 1, rules: note } });
    const Order = defineModel(
      'Order',
      { line: unionOf(line('goods'), line('work')) },
      { rules: [note], contexts: { add: {} } },
    );
    configure({ codegen: true });
    load(Order, { line: { kind: 'work' } });
    return [...callers];
  }

  test.each<LoadOptions>([
    {},
    { services: {} },
    { context: 'add' },
    { unknownKeys: 'reject' },
    { source: 'query' },
    { io: 'output' },
  ])('a parse with %j', (options) => {
    expect(callersIn((model, input) => parse(model, input, options))).toEqual(['generatedRead']);
    expect(callersIn((model, input) => parseAsync(model, input, options))).toEqual(['generatedRead']);
  });

  test('create and valid', () => {
    expect(callersIn((model, input) => create(model, input))).toEqual(['generatedRead']);
    expect(callersIn((model, input) => model.cast(input).valid)).toEqual(['generatedCheck']);
  });
});

test('by default a model is interpreted until it has been used often, with the same results', () => {
  // The default has no name that `configure` offers.
  configure({ codegen: 'whenHot' as any });
  const engines: boolean[] = [];
  const note = () => void engines.push(/generatedRead/.test(new Error().stack!.split('\n')[2]));
  const Row = defineModel('Row', { id: { type: Integer, rules: note } });
  const rows = Array.from({ length: 200 }, (_, id) => ({ id }));
  expect(parse([Row], rows)).toEqual(rows);
  expect([engines[0], engines[199], engines.length]).toEqual([false, true, 200]);
});
