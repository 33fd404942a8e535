import { defining, misuse } from '../issues/errors';
import { toRule } from '../rules/providers';
import type { Rule } from '../rules/rule';
import { forgetPlans } from '../settings/caches';
import { type Class, hide, override, remember } from '../shared/objects';
import { singleton } from '../shared/singleton';
import { declarations } from '../types/model';
import type { Type, Union } from '../types/type';
import type { EntityCode } from './entity-code';
import type { EntityOptions, Mapping, PropertyOptions, WireOptions } from './options';
import { assertWellFormed } from './record-checks';

/** All that one class says about one field, however it was said. */
export interface FieldRecord extends PropertyOptions, WireOptions {
  type?: Type;
  /** From `@Serializable({ cast })`. It gives a type without making the field required. */
  castTo?: Type;
  /** Present if `@Property` was used: holds what `design:type` said. */
  reflected?: { type: unknown };
  rules?: readonly unknown[];
  typeOf?: Rule;
  from?: readonly string[];
  fromMap?: Mapping | undefined;
  to?: string;
  toMap?: Mapping | undefined;
}

/** All that one class says, without what it inherits. */
export interface Declaration {
  readonly fields: Map<string, FieldRecord>;
  options: EntityOptions;
  /** The initialised fields that `super.entt()` found. */
  managed?: Set<string>;
  /** The fields that a standard decorator sets up as they are initialised. */
  selfInstalling?: Set<string>;
  /** It was read from `static props`. */
  readonly isFromProps?: boolean;
  /** Chooses among the subtypes of a derived family, where input need not have the tag. */
  pickSubtype?: Union['pick'];
  /** The names and keys of the fields that a derived model leaves out. */
  leftOut?: readonly string[];
  /** The class that `@Entity()` wrapped. */
  wrapped?: Class;
  /** The class that `@Entity()` returned. */
  wrapper?: Class;
  entityCode?: EntityCode;
}

/** Resolved schemas by class. Declaring anything more about a class drops its entry. */
export const schemas = /* @__PURE__ */ singleton(
  'schemas',
  new WeakMap<object, { readonly views: ReadonlyMap<string, unknown> }>(),
);

/** What a class or a metadata object has declared, if anything. */
export function peekDeclaration(owner: object): Declaration | undefined {
  return declarations.get(owner) as Declaration | undefined;
}

/** `owner` is a class, or the metadata object that standard decorators see in its place. */
export function declarationOf(owner: object): Declaration {
  // Plans hold each other, so none can be dropped alone.
  if (schemas.get(owner)?.views.size) forgetPlans();
  schemas.delete(owner);
  if (Object.hasOwn(owner, '~write')) hide(owner, '~write', undefined);
  return remember(declarations, owner, () => ({ fields: new Map(), options: {} })) as Declaration;
}

export function declareField(
  declaration: Declaration,
  subject: string,
  name: unknown,
  record: FieldRecord,
): void {
  defining(`${subject}${String(name)}`, () => {
    if (typeof name !== 'string' || name === '__proto__' || name === 'constructor') {
      misuse('a field cannot have this name; give it another, with an alias');
    }
    record.rules?.forEach((rule) => toRule(rule));
    const known = declaration.fields.get(name) ?? {};
    const merged = override(known, record);
    // Decorators are applied from the bottom up.
    merged.rules = [...(record.rules ?? []), ...(known.rules ?? [])];
    assertWellFormed(merged);
    assertConsistent(merged);
    declaration.fields.set(name, merged);
  });
}

/** Whether a field refuses assignment once its instance is built. */
export function isFixed({ readOnly, set }: FieldRecord): boolean {
  return !!readOnly || set === false;
}

function assertConsistent(record: FieldRecord): void {
  const { from, to, serialize, deserialize, reject } = record;
  const conflict =
    (from && deserialize === false && 'from and deserialize: false') ||
    (to && serialize === false && 'to and serialize: false') ||
    (record.fromMap && typeof deserialize === 'function' && 'a from mapping and a deserialize function') ||
    (record.toMap && typeof serialize === 'function' && 'a to mapping and a serialize function') ||
    (record.alias !== undefined && from && to && 'alias and both from and to') ||
    (isFixed(record) && (record.cast || reject) && 'cast or reject, and a field that cannot be assigned');
  if (conflict) misuse(`${conflict} contradict each other`);
  if (typeof record.cast !== 'boolean' && record.cast)
    misuse('cast is true or false here; the type goes first');
}
