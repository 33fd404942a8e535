import { misuse } from '../issues/errors';
import { toRule } from '../rules/providers';
import type { Rule } from '../rules/rule';
import { toList, type Class } from '../shared/objects';
import { isModelType } from '../types/model';
import { withoutNull } from '../types/nullable';
import { isScalar } from '../types/scalar';
import { contextsFrom, modelsIn } from './contexts';
import type { Field } from './field';
import type { ContextOptions, Mapping } from './options';
import { schemaFor, type Schema } from './schema';

/** The two wire forms of a model: what `parse` reads and what `serialize` writes. */
export type Io = 'input' | 'output';

/** A wire form, or the instance's own fields. */
export type Form = Io | 'own';

/** A field as one view sees it. */
export interface Slot {
  readonly field: Field;
  /** Where it is on the wire, first choice first. */
  readonly paths: readonly (readonly string[])[];
  /** Its one key, if the value there goes to a data property with nothing in between. */
  readonly directKey: string | undefined;
  /** Passes JSON values that need neither converting nor looking into. */
  readonly isReady: ((value: unknown) => boolean) | undefined;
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
  const base = withoutNull(field.type);
  const paths = form === 'output' ? [field.to] : field.from;
  const [key, ...otherKeys] = paths.flat() as [string];
  const isIndirect =
    otherKeys.length ||
    key in Object.prototype ||
    (isMapped && decode) ||
    field.isLive ||
    field.isShadowing ||
    field.hasOwnAccessors;
  return {
    field,
    paths,
    isReady: isScalar(base) && !base.fromJson ? base.is : undefined,
    directKey: isIndirect || nested !== undefined ? undefined : asPropertyKey(key),
    decode: isMapped ? decode : undefined,
    encode: isMapped ? encode : undefined,
    optional: field.optional || relaxed,
    rules,
    isRelaxed: relaxed,
    isLate: rules.some((rule) => field.computed || !rule.test),
    nested,
  };
}

/** The same text, in the interned form that engines look properties up by without first searching for it. */
function asPropertyKey(text: string): string {
  const holder = Object.create(null) as Record<string, true>;
  holder[text] = true;
  return Object.keys(holder)[0]!;
}

/** The model that a patch may change a part of. One with subtypes, or a mapped field, is replaced whole. */
export function partialModelOf({ field, decode }: Slot): Class | undefined {
  const type = withoutNull(field.type);
  return isModelType(type) && !decode && !schemaFor(type.model).subtypes ? type.model : undefined;
}
