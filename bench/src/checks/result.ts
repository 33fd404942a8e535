import assert from 'node:assert/strict';
import type { Shape } from '../data/shape.ts';
import { type Wire, isObject } from '../data/wire.ts';
import type { Gap } from './gaps.ts';

const camelCase = (key: string): string => key.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());

function compareFields(
  fields: Record<string, Shape>,
  sent: Wire,
  result: Wire,
  gaps: Set<Gap>,
  path: string,
): void {
  if (Object.getPrototypeOf(result) === Object.prototype) gaps.add('instances');
  const unexplained = new Set(Object.keys(result));
  for (const [key, shape] of Object.entries(fields)) {
    const name = camelCase(key) in result ? camelCase(key) : key;
    if (name !== camelCase(key) && key in result) gaps.add('rename');
    compareResult(shape, sent[key], result[name], gaps, `${path}.${key}`);
    unexplained.delete(name);
  }
  for (const key of unexplained) {
    // A class field that was not loaded is an own property, and holds nothing.
    if (result[key] === undefined) continue;
    assert(key in sent, `${path}.${key} is in the result but was never sent`);
    gaps.add('strip');
  }
}

/** Throws if `result` holds other data than `sent`. Adds to `gaps` where it holds the same data in a lesser form. */
export function compareResult(
  shape: Shape,
  sent: unknown,
  result: unknown,
  gaps: Set<Gap>,
  path = 'input',
): void {
  if (shape.convert) sent = shape.convert(sent);
  const differs = `${path} differs in the result`;
  if (sent == null || shape.kind === 'value') return assert.equal(result, sent, differs);

  if (shape.kind === 'date') {
    if (result === sent) return void gaps.add('dates');
    return assert.deepEqual(result, new Date(typeof sent === 'number' ? sent * 1000 : String(sent)), differs);
  }

  assert(isObject(sent) && isObject(result), differs);
  if (result === sent) gaps.add('copy');
  const { fields } = shape.choose?.(sent) ?? shape;
  if (fields) return compareFields(fields, sent, result, gaps, path);

  assert(
    shape.item && Array.isArray(sent) && Array.isArray(result) && sent.length === result.length,
    differs,
  );
  for (const [index, item] of sent.entries())
    compareResult(shape.item, item, result[index], gaps, `${path}.${index}`);
}
