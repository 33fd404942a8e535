import { misuse } from '../issues/errors';
import { toRule } from '../rules/providers';
import type { Rule } from '../rules/rule';
import { chainOf, toList, type Class } from '../shared/objects';
import { isBasePrototype, isModelClass, modelType } from '../types/model';
import { nullable } from '../types/nullable';
import { builtInType, link } from '../types/spec';
import type { Type } from '../types/type';
import { Unknown } from '../types/unknown';
import type { Inherited } from './inheritance';
import type { EntityOptions, Extension, FieldInfo, Mapping } from './options';
import { override, type Declaration, type FieldRecord } from './registry';
import { splitPath, wireName } from './wire-names';

export interface Field extends FieldInfo {
  readonly options: Readonly<FieldRecord>;
  /** False if the field only has a type to cast to, or none: then its rules alone judge it. */
  readonly isTyped: boolean;
  readonly rules: readonly Rule[];
  readonly decode: Mapping | undefined;
  readonly encode: Mapping | undefined;
  /** It needs a getter and a setter from construction on. */
  readonly isLive: boolean;
  /** Reading it may show something other than the stored value. */
  readonly isMasked: boolean;
  /** The class keeps the value behind a getter and a setter of its own, or the `accessor` keyword. */
  readonly hasOwnAccessors: boolean;
  /** The prototype has a member of the same name, which an absent value must not expose. */
  readonly isShadowing: boolean;
  readonly declaration: Declaration | undefined;
}

// prettier-ignore
const OPTIONS = [
  'optional', 'nullable', 'id', 'tag', 'meta', 'description', 'example', 'enumerable', 'get', 'set', 'readOnly', 'cast',
  'reject', 'default', 'empty', 'fake', 'equals', 'after', 'handlers', 'inherit', 'alias', 'serialize', 'deserialize',
  'type', 'castTo', 'reflected', 'rules', 'typeOf', 'from', 'fromMap', 'to', 'toMap',
];

export function wantsAccessor({
  get = true,
  set = true,
  enumerable,
  readOnly,
  cast,
  reject,
}: FieldRecord): boolean {
  return get !== true || set !== true || enumerable === false || !!(readOnly || cast || reject);
}

export function hearsChanges({ beforeWatchers, afterWatchers }: Extension): boolean {
  return !!(beforeWatchers ?? afterWatchers);
}

export function resolveField(
  model: Class,
  name: string,
  { record, declaration }: Inherited,
  { naming, extensions = [] }: EntityOptions,
  isManaged: boolean,
): Field {
  const options = extensions.reduce(
    (each, extension) => override(each, extension.field?.(each, name)),
    record,
  );
  const stray = Object.keys(options).find((key) => !OPTIONS.includes(key));
  if (stray && !extensions.length) misuse(`there is no option "${stray}"`);

  const member = memberOf(model, name);
  if (member?.set && !member.get) misuse('a setter alone cannot be read back: add a getter');
  const hasOwnAccessors = !!member?.set;
  const computed = !!member?.get && !hasOwnAccessors;
  if (computed && (wantsAccessor(options) || options.from || options.default !== undefined)) {
    misuse('a getter is a computed field, so it takes no option about loading or assignment; add a setter');
  }
  const declared =
    options.type ?? (options.reflected && !isManaged ? inferType(options, computed) : undefined);
  const base = link(declared ?? options.castTo ?? Unknown);
  const type = (options.nullable ?? !declared) && !base.is(null) ? nullable(base) : base;
  const key = [options.alias ?? wireName(name, naming)];
  const { get, serialize, deserialize } = options;

  return Object.freeze({
    name,
    options: Object.freeze(options),
    declaration,
    type,
    isTyped: !!declared,
    computed,
    optional: options.optional ?? !declared,
    nullable: type.is(null),
    tags: toList(options.tag),
    rules: [...toList(options.typeOf), ...(options.rules ?? []).map((rule) => toRule(rule, !declared))],
    from: options.from?.map(splitPath) ?? [key],
    to: options.to === undefined ? key : splitPath(options.to),
    decode: typeof deserialize === 'function' ? deserialize : options.fromMap,
    encode: typeof serialize === 'function' ? serialize : options.toMap,
    isLive:
      !computed &&
      (isManaged ||
        wantsAccessor(options) ||
        extensions.some((each) => each.get ?? each.set ?? hearsChanges(each))),
    isMasked: (get ?? true) !== true || extensions.some((each) => each.get),
    hasOwnAccessors,
    isShadowing: !member?.get && name in model.prototype,
  });
}

/** The members of `EnTT` itself do not count: a data field may be named `valid` or `errors`. */
function memberOf(model: Class, name: string): PropertyDescriptor | undefined {
  const holder = chainOf(model.prototype as object).find((link) => Object.hasOwn(link, name));
  return holder && !isBasePrototype(holder) ? Object.getOwnPropertyDescriptor(holder, name) : undefined;
}

function inferType({ reflected, castTo }: FieldRecord, computed: boolean): Type {
  const type = reflected?.type;
  return (
    castTo ??
    (isModelClass(type) ? modelType(type) : builtInType(type)) ??
    misuse(
      `the compiler did not record the type of this ${computed ? 'getter' : 'field'}. ` +
        'Name it, as in @Property(String), @Property([Line]) or @Property(Unknown)',
    )
  );
}
