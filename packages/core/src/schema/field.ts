import { misuse } from '../issues/errors';
import type { Label } from '../issues/issue';
import { toRule } from '../rules/providers';
import { type Rule, rulesFor } from '../rules/rule';
import {
  chainOf,
  type Class,
  isAsyncFunction,
  isTypeError,
  type Members,
  override,
  remember,
  toList,
} from '../shared/objects';
import { sharedSymbol } from '../shared/runtime';
import { isBasePrototype, isModelClass, modelType } from '../types/model';
import { nullable } from '../types/nullable';
import { builtInType, link } from '../types/spec';
import type { Form, Type } from '../types/type';
import { Unknown } from '../types/unknown';
import type { Inherited } from './inheritance';
import type { EntityOptions, Extension, FieldInfo, Mapping } from './options';
import type { Declaration, FieldRecord } from './registry';

export interface Field extends FieldInfo {
  readonly options: Readonly<FieldRecord>;
  /** Empty if it has none. */
  readonly label: Label;
  /** False if the field only has a type to cast to, or none: then its rules alone judge it. */
  readonly isTyped: boolean;
  readonly rules: readonly Rule[];
  /** Its key paths in the stored form. */
  readonly storedAt: readonly (readonly string[])[];
  readonly decode: Mapping | undefined;
  readonly encode: Mapping | undefined;
  /** The `get` and `set` functions. */
  readonly show: Mapping | undefined;
  readonly convert: Mapping | undefined;
  /** It needs a getter and a setter from construction on. */
  readonly isLive: boolean;
  /** Storing a value runs a setter or a `set` function, of the field or of an extension. */
  readonly isConverting: boolean;
  /** One of its `set` functions may use the instance. If not, there is no need to look for what else has changed. */
  readonly hooksSeeInstance: boolean;
  /** Reading it may show something other than the stored value. */
  readonly isMasked: boolean;
  /** The prototype has a member of the same name, which an absent value must not expose. */
  readonly isShadowing: boolean;
  /** None of those: it is a data property, so storing a value is a plain assignment. */
  readonly isPlain: boolean;
  readonly declaration: Declaration | undefined;
}

const OPTIONS =
  /^(optional|nullable|id|tag|meta|label|description|example|enumerable|get|set|readOnly|cast|reject|default|empty|fake|equals|after|handlers|inherit|alias|serialize|deserialize|type|castTo|reflected|rules|typeOf|from|fromMap|to|toMap|deprecated|jsonSchema)$/;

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

/** `spell` gives a name under the naming of the model. */
export function resolveField(
  model: Class,
  name: string,
  { record, declaration }: Inherited,
  spell: (name: string) => string,
  { name: modelName = model.name, extensions = [], construct }: EntityOptions,
  isManaged: boolean,
): Omit<Field, 'storedAt'> {
  const options = extensions.reduce(
    (each, extension) => override(each, extension.field?.(each, name)),
    record,
  );
  // An extension may have options of its own.
  if (!extensions.length)
    for (const key in options) if (!OPTIONS.test(key)) misuse(`there is no option "${key}"`);

  const found = memberOf(model, name);
  // MikroORM adds a setter alone, which makes the field an own property at its first assignment.
  const isTracked = '__helper' in model.prototype && !!found?.set && !found.get;
  const member = isTracked ? undefined : found;
  if (member?.set && !member.get) misuse('a setter alone cannot be read back: add a getter');
  // A getter alone can show a value that `construct` was given.
  const hasOwnAccessors = !!(member?.set ?? (member?.get && construct && options.readOnly));
  const computed = !!member?.get && !hasOwnAccessors;
  if (computed && (wantsAccessor(options) || options.from || options.default !== undefined)) {
    misuse('a getter is a computed field, so it takes no option about loading or assignment; add a setter');
  }
  const declared =
    options.type ?? (options.reflected && !isManaged ? inferType(options, computed) : undefined);
  const base = link(declared ?? options.castTo ?? Unknown);
  const type = (options.nullable ?? !declared) && !base.is(null) ? nullable(base) : base;
  const key = [options.alias ?? spell(name)];
  const { get, set, serialize, deserialize, fromMap, toMap, equals } = options;
  if ([set, serialize, deserialize, fromMap, toMap, equals].some(isAsyncFunction))
    misuse('only a rule may be async: nothing waits for a mapping, or for set or equals');
  const mapping = (map: Mapping | undefined): Mapping | undefined =>
    map && type.is(null) ? keepingEmpty(map) : map;
  const isLive =
    !computed &&
    (isManaged ||
      wantsAccessor(options) ||
      extensions.some((each) => each.get ?? each.set ?? hearsChanges(each)));
  const isShadowing = !isTracked && !member?.get && name in model.prototype;

  return {
    name,
    options: Object.freeze(options),
    label: options.label ?? '',
    declaration,
    type,
    isTyped: !!declared,
    computed,
    optional: options.optional ?? !declared,
    nullable: type.is(null),
    tags: toList(options.tag),
    rules: rulesOn(
      { name, type, isTyped: !!declared },
      toList<unknown>(options.typeOf).concat(options.rules ?? []),
      modelName,
    ),
    from: options.from?.map(splitPath) ?? [key],
    to: options.to === undefined ? key : splitPath(options.to),
    decode: mapping(typeof deserialize === 'function' ? deserialize : fromMap),
    encode: mapping(typeof serialize === 'function' ? serialize : toMap),
    show: typeof get === 'function' ? keepingEmpty(get) : undefined,
    convert: mapping(typeof set === 'function' ? set : undefined),
    isLive,
    isConverting: hasOwnAccessors || typeof set === 'function' || extensions.some((each) => each.set),
    hooksSeeInstance: [set, ...extensions.map((each) => each.set)].some(maySeeInstance),
    isMasked: (get ?? true) !== true || extensions.some((each) => each.get),
    hasOwnAccessors,
    isShadowing,
    isPlain: !isLive && !isShadowing && !hasOwnAccessors,
  };
}

/** A field's own rules, or those of a context, as they apply to the field's type. */
export function rulesOn(
  field: Pick<Field, 'name' | 'type' | 'isTyped'>,
  specs: readonly unknown[],
  modelName: string,
): readonly Rule[] {
  const rules = specs.map((spec) => toRule(spec, !field.isTyped));
  return field.isTyped && rules.length ? rulesFor(rules, field.type, `${modelName}.${field.name}`) : rules;
}

/** A function written for the field's type alone throws on null. One that has a use for null still gets it. */
function keepingEmpty(map: Mapping): Mapping {
  return (value, instance) => {
    try {
      return map(value, instance);
    } catch (error) {
      if (value == null && isTypeError(error)) return value;
      throw error;
    }
  };
}

/** The members of `EnTT` itself do not count: a data field may be named `valid` or `errors`. */
export function memberOf(model: Class, name: string): PropertyDescriptor | undefined {
  if (!(name in model.prototype)) return undefined;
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

/** On a function that stands for one of the user's, as in a derived model: that one. */
export const WRITTEN = /* @__PURE__ */ sharedSymbol('written');

export function asWritten(option: unknown): unknown {
  return (option as Members | undefined)?.[WRITTEN] ?? option;
}

/** Migrations are written for the names of input, so the stored form keeps those, except where two fields read one place. */
export function withStoredPaths(fields: readonly Omit<Field, 'storedAt'>[]): Field[] {
  const readers = new Map<string, [field: object, path: readonly string[]][]>();
  for (const field of fields)
    for (const path of field.computed ? [] : field.from)
      remember(readers, path[0]!, () => []).push([field, path]);
  return fields.map((field) => {
    const isOwn = (path: readonly string[]): boolean =>
      !readers
        .get(path[0]!)
        ?.some(([other, each]) => other !== field && each.every((key, at) => (path[at] ?? key) === key));
    const paths = field.from.filter(isOwn);
    return Object.freeze(Object.assign(field, { storedAt: paths.length ? paths : [[field.name]] }));
  });
}

/** Splits at dots. A backslash before a dot or a backslash makes it part of the key. */
export function splitPath(path: string): string[] {
  const keys = [''];
  for (const [token] of path.matchAll(/\\[.\\]|[^]/g)) {
    if (token === '.') keys.push('');
    else keys[keys.length - 1] += token.at(-1)!;
  }
  return keys;
}

/** Whether a name in a query or a form has brackets, as `a[b]` and `a[]` do. */
export function isNestedName(name: string): boolean {
  return name.charCodeAt(name.length - 1) === 93 /* ] */ && name.indexOf('[') > 0;
}

export function keysOfName(name: string, most?: number): string[] {
  return isNestedName(name) ? name.slice(0, -1).split(/\]?\[/, most) : [name];
}

/** Only a function that shows at most one plain parameter is known not to. A wrong yes costs time, and changes no result. */
export function maySeeInstance(hook: unknown): boolean {
  if (typeof hook !== 'function') return false;
  const source = String(asWritten(hook));
  const hasOneParameter = /^[\w$]+\s*=>|^[\w$\s]*\(\s*[\w$]*\s*\)/.test(source);
  return !hasOneParameter || /arguments|native code/.test(source);
}

/** The same for a rule. One that wants its services has to name the instance too, so a name that is never used counts as none. */
export function mayReadInstance(check: unknown): boolean {
  const source = String(check);
  if (/^async\s+[\w$]+\s*=>/.test(source)) return false;
  const [, name] = /^[\w$\s]*\(\s*[\w$]+\s*,\s*([\w$]+)\s*[,)]/.exec(source) ?? [];
  const uses = source.split(/[^\w$]+/).filter((word) => word === name || word === 'arguments');
  return name ? uses.length > 1 : maySeeInstance(check);
}

/** Where a form has a field, first choice first. */
export function pathsIn(field: Field, form: Form): Field['from'] {
  switch (form) {
    case 'own':
      return [[field.name]];
    case 'input':
      return field.from;
    case 'output':
      return [field.to];
    case 'stored':
      return field.storedAt;
  }
}

/** Whether a function reaches #private fields, natively or in what compilers make of them. Only its source shows that. */
export function usesPrivateState(code: unknown): boolean {
  return /\.#|_class_?private_?field|__private[GS]et/i.test(String(asWritten(code)));
}
