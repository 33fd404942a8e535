import { misuse } from '../issues/errors';
import { toRule } from '../rules/providers';
import type { Rule } from '../rules/rule';
import { type Class, toList } from '../shared/objects';
import { isModelType } from '../types/model';
import { withoutNull } from '../types/nullable';
import type { Type } from '../types/type';
import { contextsFrom, modelsIn } from './contexts';
import type { Field } from './field';
import type { ContextOptions, Mapping } from './options';
import type { Schema } from './resolve';
import { schemaFor } from './schema';

/** The two wire forms of a model: what `parse` reads and what `serialize` writes. */
export type Io = 'input' | 'output';

/** A wire form, the form for a database, or the instance's own fields. */
export type Form = Io | 'stored' | 'own';

/** A field as one view sees it. */
export interface Slot {
  readonly field: Field;
  /** Where it is on the wire, first choice first. */
  readonly paths: readonly (readonly string[])[];
  /** Its key, if it has just one and no object inherits that. */
  readonly key: string | undefined;
  /** The mappings of this form. Reading output, or writing input, takes the other mapping as the inverse. */
  readonly decode: Mapping | undefined;
  readonly encode: Mapping | undefined;
  readonly optional: boolean;
  readonly rules: readonly Rule[];
  /** The context checks it only when it is present, whatever its rules say. */
  readonly isRelaxed: boolean;
  /** Its rules may read other fields, so they wait until the whole instance is loaded. */
  readonly isLate: boolean;
  /** The context to use inside it, or false to leave it unchecked. */
  readonly nested: string | false | undefined;
}

export function createSlot(schema: Schema, field: Field, form: Form, options: ContextOptions): Slot {
  const { name, decode, encode } = field;
  const isMapped = form === 'input' ? decode : form === 'output' && encode;
  const own = <T>(byField: Readonly<Record<string, T>> = {}): T | undefined =>
    Object.hasOwn(byField, name) ? byField[name] : undefined;
  const replaced = own(options.rules);
  const rules = replaced ? toList(replaced).map((rule) => toRule(rule, !field.isTyped)) : field.rules;
  const relaxed = !!options.optional?.includes(name);
  const nested = own(options.nested);
  if (nested && !contextsFrom(modelsIn(field.type)).has(nested)) {
    misuse(`${schema.name}.${name} holds no model with the context "${nested}"`);
  }
  const paths = form === 'output' ? [field.to] : form === 'stored' ? field.storedAt : field.from;
  // A database has null for what is absent.
  const readsNull = form === 'stored' && field.optional && !field.nullable;
  return {
    field,
    paths,
    key: keyOf(paths),
    decode: isMapped ? decode : readsNull ? (value) => value ?? undefined : undefined,
    encode: isMapped ? encode : undefined,
    optional: field.optional || relaxed,
    rules,
    isRelaxed: relaxed,
    isLate: rules.some((rule) => field.computed || !rule.test),
    nested,
  };
}

export function keyOf(paths: Slot['paths']): string | undefined {
  const [key, deeper] = paths[0]!;
  if (paths.length > 1 || deeper !== undefined || key! in Object.prototype) return undefined;
  // This gives the interned form of the text, which engines look properties up by without first searching for it.
  const holder = Object.create(null) as Record<string, true>;
  holder[key!] = true;
  return Object.keys(holder)[0];
}

/** The model that a patch may change a part of. One with subtypes is replaced whole. */
export function partialModelIn(declared: Type): Class | undefined {
  const type = withoutNull(declared);
  return isModelType(type) &&
    !type.takesWhole &&
    !(type.wrapped && !type.forPatch) &&
    !schemaFor(type.model).subtypes
    ? type.model
    : undefined;
}

/** The same for a field. A mapped one is replaced whole too. */
export function partialModelOf({ field, decode }: Slot): Class | undefined {
  return decode ? undefined : partialModelIn(field.type);
}
