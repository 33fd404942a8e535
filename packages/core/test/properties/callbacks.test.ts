import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import {
  cast,
  codec,
  create,
  defineModel,
  deserialize,
  equals,
  Integer,
  merge,
  parse,
  parsePatch,
  patch,
  recordOf,
  serialize,
  stringify,
  tupleOf,
} from 'entt-models';
import { holds } from './cases';
import { fieldCases, fieldPlans, fieldValues, modelOf } from './fields';
import { outcomeOf, portrait } from './outcomes';

const draft = (model: any): any => create(model, {}, { validate: false });

describe('with setters, set functions, extensions and mappings in play', () => {
  test('parse, create, parsePatch and patch agree on a field', () => {
    holds(fc.tuple(fieldPlans, fieldValues), ([plan, f0]) => {
      // Null clears an optional field in a patch alone, and JSON has no undefined.
      if (f0 === undefined || (f0 === null && plan.presence === 'optional')) return;
      const model = modelOf([plan]);
      const verdict = (load: () => any) => {
        const { value, issues } = outcomeOf(load);
        return issues ? issues.map(({ code, path }) => `${path} ${code}`) : portrait(serialize(value));
      };
      const expected = verdict(() => parse(model, { f0 }));
      // A mapping belongs to wire data. One that gives nothing leaves a field absent, which a patch takes for clearing it.
      if (plan.through === 'mapping' && plan.conversion === 'forgets') return;
      if (plan.through !== 'mapping') expect(verdict(() => create(model, { f0 }))).toEqual(expected);
      expect(verdict(() => patch(draft(model), { f0 }))).toEqual(expected);
      const { value: changes, issues } = outcomeOf(() => parsePatch(model, { f0 }));
      expect(issues?.map(({ code, path }) => `${path} ${code}`)).toEqual(
        Array.isArray(expected) ? expected : undefined,
      );
      if (changes) expect(verdict(() => patch(draft(model), changes))).toEqual(expected);
    });
  });

  test('no input makes a load throw anything but a ValidationError, and one that fails changes nothing', () => {
    let refused = 0;
    holds(fieldCases, ({ plans, input }) => {
      const model = modelOf(plans);
      for (const source of ['json', 'form'] as const) {
        for (const load of [parse, cast, parsePatch] as any[])
          outcomeOf(() => load(model, input, { source }));
      }
      outcomeOf(() => create(model, input));
      for (const load of [patch, deserialize, merge]) {
        const instance = draft(model);
        const before = stringify(instance);
        if (!outcomeOf(() => load(instance, input)).issues) continue;
        refused++;
        expect(stringify(instance)).toBe(before);
      }
    });
    expect(refused).toBeGreaterThan(0);
  });
});

test('a codec round-trips, however much its values look like its wire data', () => {
  const shift = fc.integer({ min: 1, max: 99 });
  const codecs = fc.oneof(
    fc
      .tuple(shift, fc.integer())
      .map(([by, wire]) => ({ type: Integer, wire, decode: (n: any) => n + by, encode: (n: any) => n - by })),
    fc.tuple(shift, fc.string()).map(([by, wire]) => ({
      type: String,
      wire,
      decode: (s: any) => '#'.repeat(by) + s,
      encode: (s: any) => s.slice(by),
    })),
    fc.boolean().map((wire) => ({ type: Boolean, wire, decode: (b: any) => !b, encode: (b: any) => !b })),
    fc.tuple(fc.integer(), fc.integer()).map((wire) => ({
      type: tupleOf(Integer, Integer),
      wire,
      decode: ([a, b]: any) => [b, a + 1],
      encode: ([b, a]: any) => [a - 1, b],
    })),
    fc.integer().map((a) => ({
      type: recordOf(Integer),
      wire: { a },
      decode: ({ a }: any) => ({ b: a }),
      encode: ({ b }: any) => ({ a: b }),
    })),
  );
  holds(codecs, ({ type, wire, decode, encode }) => {
    const Coded = codec({
      name: 'code',
      wire: type as any,
      is: (value) => typeof value === typeof wire,
      decode,
      encode,
    });
    const model = defineModel('Holder', { one: Coded, many: [Coded] });
    const input = { one: wire, many: [wire] };
    const instance = model.parse(input);
    expect([{ ...instance }, serialize(instance)]).toEqual([
      { one: decode(wire), many: [decode(wire)] },
      input,
    ]);
    const copies = [
      model.parse(instance),
      model.create({ ...instance }),
      patch(draft(model), model.parsePatch(input)),
    ];
    expect(copies.map((copy) => equals(copy, instance))).toEqual([true, true, true]);
  });
});
