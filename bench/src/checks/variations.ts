import type { Shape } from '../data/shape.ts';
import { isObject } from '../data/wire.ts';

export interface Variation {
  /** The place that was changed, with `*` for any index, and what was put there. */
  change: string;
  valid: boolean;
  make: () => unknown;
}

/** A copy with one key changed, or removed if the value is undefined. */
function replace(parent: object, key: string, value: unknown): unknown {
  if (Array.isArray(parent)) return parent.with(Number(key), value);
  const entries = Object.entries({ ...parent, [key]: value });
  return Object.fromEntries(entries.filter(([, kept]) => kept !== undefined));
}

/** Every way to change one place of a valid input: to each value its shape refuses, to null, and to nothing. */
export function* variations(
  shape: Shape,
  value: unknown,
  path = 'input',
  embed = (changed: unknown): unknown => changed,
): Generator<Variation> {
  const put = (changed: unknown, valid = false): Variation => ({
    change: `${path} = ${JSON.stringify(changed)}`,
    valid,
    make: () => embed(changed),
  });
  yield* shape.refuses.map((refused) => put(refused));
  yield put(null, shape.nullable);
  yield put(undefined, shape.optional);

  if (!isObject(value)) return;
  const { fields = {}, spoilers = [] } = shape.choose?.(value) ?? shape;
  yield* spoilers.map((spoil) => put(spoil(value)));
  if (shape.item && 0 in value) {
    const last = String(Object.keys(value).length - 1);
    yield* variations(shape.item, value[last], `${path}.*`, (changed) =>
      embed(replace(value, last, changed)),
    );
  }
  for (const [key, field] of Object.entries(fields)) {
    yield* variations(field, value[key], `${path}.${key}`, (changed) => embed(replace(value, key, changed)));
  }
}
