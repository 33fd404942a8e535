import { describe, expect, test } from '@jest/globals';
import { defineModel, mapOf, parse, serialize, stringify, type Props, type TypeSpec } from 'entt-models';
import fc from 'fast-check';
import { holds } from './cases';

const NAMES = ['owner', 'admin', 'card'];
const KEYS = ['a', 'b', 'c'];

interface Plan {
  keeps: boolean;
  fields: {
    shown: boolean | string[];
    isDeep: boolean;
    holder: 'one' | 'list' | 'map';
    inner: Plan | undefined;
  }[];
  contexts: { keys: string[]; includes: boolean; nested: string | undefined }[];
}

function plans(depth: number): fc.Arbitrary<Plan> {
  const three = <T>(item: fc.Arbitrary<T>) => fc.array(item, { minLength: 3, maxLength: 3 });
  return fc.record({
    keeps: fc.boolean(),
    fields: three(
      fc.record({
        shown: fc.oneof(fc.constantFrom(true, true, true, false), fc.subarray(NAMES, { minLength: 1 })),
        isDeep: fc.boolean(),
        holder: fc.constantFrom('one', 'list', 'map'),
        inner: depth ? fc.option(plans(depth - 1), { nil: undefined, freq: 3 }) : fc.constant(undefined),
      }),
    ),
    contexts: three(
      fc.record({
        keys: fc.subarray(KEYS),
        includes: fc.boolean(),
        nested: fc.constantFrom(undefined, ...NAMES),
      }),
    ),
  });
}

/** The model of a plan, and an input in which no two values are alike. */
function build({ keeps, fields, contexts }: Plan, next: () => number) {
  const props: Record<string, unknown> = {};
  const fills = fields.map(({ shown, isDeep, holder, inner }, index) => {
    const key = KEYS[index]!;
    const { model, input } = inner ? build(inner, next) : { model: Number, input: next };
    const type = { one: model, list: [model], map: mapOf(model) }[holder] as TypeSpec;
    props[key] = { type, serialize: shown, ...(isDeep && shown && { to: `deep.${key}` }) };
    const fill = { one: input, list: () => [input(), input()], map: () => ({ x: input(), y: input() }) };
    return [key, fill[holder]] as const;
  });
  const holders = KEYS.filter((_, index) => fields[index]!.inner);
  const declared = contexts.map(({ keys, includes, nested }, index) => [
    NAMES[index],
    {
      [includes ? 'include' : 'exclude']: keys,
      nested: nested && Object.fromEntries(holders.slice(0, 1).map((key) => [key, nested])),
    },
  ]);
  const model: TypeSpec = defineModel('Drawn', props as Props, {
    unknownKeys: keeps ? 'keep' : 'strip',
    contexts: Object.fromEntries(declared),
  });
  const input = (): unknown => ({
    ...Object.fromEntries(fills.map(([key, fill]) => [key, fill()])),
    extra: { kept: next() },
  });
  return { model, input };
}

/** Each place in a written value, with what is there. */
function placesIn(value: unknown, path = ''): string[] {
  if (typeof value !== 'object' || !value) return [`${path} = ${value}`];
  const inner = Object.entries(value).flatMap(([key, item]) => placesIn(item, `${path}/${key}`));
  return [`${path} = ${Array.isArray(value) ? 'a list' : 'an object'}`, ...inner];
}

describe('a list of contexts', () => {
  test('writes what any of them writes alone, and nothing else', () => {
    let widened = 0;
    const lists = fc.array(fc.constantFrom(...NAMES), { maxLength: 3 });
    holds(fc.tuple(plans(2), lists, fc.boolean()), ([plan, list, isDeclared]) => {
      let count = 0;
      const { model, input } = build(plan, () => count++);
      const instance: unknown = parse(model, input());
      const as = isDeclared ? model : undefined;
      const alone = (list.length ? list : [undefined]).map((context) =>
        placesIn(serialize(instance, { as, context })),
      );
      const together = serialize(instance, { as, context: list });
      const places = placesIn(together);
      expect(places.sort()).toEqual([...new Set(alone.flat())].sort());
      expect(stringify(instance, { as, context: list })).toBe(JSON.stringify(together));
      if (alone.every((each) => each.length < places.length)) widened++;
    });
    expect(widened).toBeGreaterThan(30);
  });
});
