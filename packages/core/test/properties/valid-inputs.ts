import fc from 'fast-check';
import { isMapped, locationsOf, type Blueprint, type FieldPlan, type Shape } from './blueprints';
import { needsValue, presetOf, TAG } from './build';
import { leaves } from './leaves';

export const KEYS = ['a', 'b', '0', '', 'a.b', 'a[b]', '__proto__', 'constructor', 'prototype', 'toString'];

/** Sets an own property, even one named `__proto__`. */
export function define(holder: object, key: string, value: unknown) {
  Object.defineProperty(holder, key, { value, writable: true, enumerable: true, configurable: true });
}

function place(holder: any, [key, ...rest]: string[], value: unknown) {
  if (!rest.length) return define(holder, key, value);
  if (!Object.hasOwn(holder, key)) define(holder, key, {});
  place(holder[key], rest, value);
}

/** `self` gives the input of the enclosing model, or is undefined where the recursion has to end. */
function inputOf(shape: Shape, self: (() => fc.Arbitrary<unknown>) | undefined): fc.Arbitrary<unknown> {
  if ('of' in shape && shape.of.kind === 'self' && !self) {
    return fc.constant(shape.kind === 'list' ? [] : shape.kind === 'map' ? {} : null);
  }
  switch (shape.kind) {
    case 'leaf':
      return leaves[shape.name].valid;
    case 'list':
    case 'set':
    case 'skipInvalid':
      return fc.array(inputOf(shape.of, self), { maxLength: 3 });
    case 'map':
    case 'record':
      return fc
        .array(fc.tuple(fc.constantFrom(...KEYS), inputOf(shape.of, self)), { maxLength: 3 })
        .map(Object.fromEntries);
    case 'nullable':
    case 'fallback':
      return fc.option(inputOf(shape.of, self), { freq: 3 });
    case 'tuple':
      return fc.tuple(...shape.parts.map((part) => inputOf(part, self)));
    case 'openTuple': {
      const [rest, ...places] = shape.parts.map((part) => inputOf(part, self));
      return fc
        .tuple(fc.array(rest, { maxLength: 2 }), ...places)
        .map(([more, ...first]) => [...first, ...more]);
    }
    case 'union':
      return fc.oneof(...shape.parts.map((part) => inputOf(part, self)));
    case 'model':
      return modelInput(shape.model, 1);
    case 'tagged':
      return fc.oneof(
        ...shape.models.map((model, index) => modelInput(model, 1, TAG.values[index])),
        ...(shape.through === 'otherwise' ? [fc.constant({ [TAG.key]: 'third' })] : []),
      );
    case 'self':
      return self!();
  }
}

function mayBeAbsent(field: FieldPlan) {
  if (field.presence === 'default') return presetOf(field.shape) !== undefined;
  return field.presence === 'optional' && !needsValue(field);
}

function modelInput(blueprint: Blueprint, recursions: number, tag?: string): fc.Arbitrary<object> {
  const self = recursions > 0 ? () => modelInput(blueprint, recursions - 1, tag) : undefined;
  const entries = blueprint.fields.map((field) => {
    let value = inputOf(field.shape, self);
    if (isMapped(field)) value = value.map((text) => `#${text}`);
    if (field.nullable && !needsValue(field)) value = fc.option(value, { freq: 4 });
    if (mayBeAbsent(field)) value = fc.option(value, { freq: 3, nil: undefined });
    return fc.tuple(fc.constantFrom(...locationsOf(field, blueprint).from), value);
  });
  const stray = blueprint.unknownKeys === 'reject' ? fc.constant(false) : fc.boolean();
  const alternative = blueprint.alternatives
    ? fc.constantFrom<object>(
        { either: false },
        { either: true, nested: { or: null } },
        { nested: { or: false } },
      )
    : fc.constant({});
  return fc.tuple(stray, alternative, ...entries).map(([hasStray, chosen, ...found]) => {
    const input = { ...(hasStray && { stray: [{ n: '1' }] }), ...chosen, ...(tag && { [TAG.key]: tag }) };
    for (const [path, value] of found) if (value !== undefined) place(input, path, value);
    return input;
  });
}

/** JSON that the blueprint's model must accept, just as `JSON.parse` gives it. */
export function validInputs(blueprint: Blueprint): fc.Arbitrary<unknown> {
  return modelInput(blueprint, 2).map((input) => JSON.parse(JSON.stringify(input)));
}
