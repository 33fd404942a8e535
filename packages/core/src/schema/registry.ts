import { assertOptions, defining, misuse } from '../issues/errors';
import type { Report } from '../issues/report';
import { isProvider, toRule } from '../rules/providers';
import type { Rule } from '../rules/rule';
import { forgetPlans } from '../settings';
import { HAS_ALL_CHECKS } from '../shared/build';
import { type Class, isPlain, type Members, override, remember, toList } from '../shared/objects';
import { singleton } from '../shared/runtime';
import { declarations, isModelClass } from '../types/model';
import { toType } from '../types/spec';
import {
  type Describer,
  isType,
  type JsonSchema,
  type Read,
  type ReadCall,
  type ReadMode,
  type Type,
  type Union,
} from '../types/type';
import type {
  ContextOptions,
  EntityOptions,
  FieldInfo,
  Handler,
  Mapping,
  ModelInfo,
  PropDefinition,
  PropertyOptions,
  Props,
  WireOptions,
} from './options';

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
  if (from && deserialize === false) misuse('from and deserialize: false contradict each other');
  if (to && serialize === false) misuse('to and serialize: false contradict each other');
  if (record.fromMap && typeof deserialize === 'function')
    misuse('a from mapping and a deserialize function contradict each other');
  if (record.toMap && typeof serialize === 'function')
    misuse('a to mapping and a serialize function contradict each other');
  if (record.alias !== undefined && from && to) misuse('alias and both from and to contradict each other');
  if (HAS_ALL_CHECKS && isFixed(record) && (record.cast || reject))
    misuse('cast or reject, and a field that cannot be assigned contradict each other');
  if (typeof record.cast !== 'boolean' && record.cast)
    misuse('cast is true or false here; the type goes first');
}

type Options = PropertyOptions & WireOptions & { fromMap?: unknown; toMap?: unknown };

/** A value of another kind would be taken for none: `serialize: 'admin'` would hide nothing. */
const KINDS: Partial<Record<string, string>> = {
  alias: 'string',
  serialize: 'boolean, list or function',
  deserialize: 'boolean, list or function',
  get: 'boolean or function',
  set: 'boolean or function',
  equals: 'function',
  fromMap: 'function',
  toMap: 'function',
};

/** Refuses the options of a field that would have no effect as they are written. */
function assertWellFormed(record: Options): void {
  for (const key in record) {
    const kinds = KINDS[key];
    const value = record[key as keyof Options];
    if (
      typeof kinds === 'string' &&
      value != null &&
      !kinds.includes(Array.isArray(value) ? 'list' : typeof value)
    )
      misuse(`${key.replace('Map', "'s map")} must be a ${kinds}`);
  }
  if (typeof record.reject === 'string' && record.reject !== 'throw')
    misuse(`reject must be true or 'throw'`);
  if (HAS_ALL_CHECKS) for (const handler of record.handlers ?? []) assertHandler(handler);
}

function assertHandler(handler: Handler): void {
  // A handler that is an instance of a class may have state of its own.
  if (isPlain(handler)) assertOptions(handler, /^(code|message|test)$/, 'a handler');
  if (typeof handler?.test !== 'function' || handler.code == null)
    misuse('a handler needs a code and a test');
}

/** Writes `static props`, or those of `defineModel`, as decorators would. */
export function declareProps(declaration: Declaration, modelName: string, props: Props): Declaration {
  // With symbols, so that one is refused and not skipped.
  for (const name of Reflect.ownKeys({ ...props })) {
    const record = defining(`${modelName}.${String(name)}`, () => recordOfProp(props[name as string]));
    declareField(declaration, `${modelName}.`, name, record);
  }
  return declaration;
}

function recordOfProp(prop: unknown): FieldRecord {
  if (!isModelClass(prop) && isProvider(prop)) return { rules: [prop] };
  if (!isPlain(prop) || isType(prop)) return { type: toType(prop) };
  const { type, rules, from, to, ...options } = prop as PropDefinition;
  const [fromPath, fromMap] = pathAndMap<string | readonly string[]>(from);
  const [toPath, toMap] = pathAndMap<string>(to);
  return {
    ...options,
    type: 'type' in prop ? toType(type) : undefined,
    rules: toList(rules),
    from: fromPath === undefined ? undefined : toList(fromPath),
    fromMap,
    to: toPath,
    toMap,
  };
}

function pathAndMap<P>(location: P | { path: P; map: Mapping } | undefined): [P | undefined, Mapping?] {
  if (!isPlain(location)) return [location];
  assertOptions(location, /^(path|map)$/);
  return [location.path, location.map];
}

/** The version of a model that has migrations. */
export interface Version {
  readonly key: string;
  readonly current: number;
  /** The list that was declared, which subclasses share unless they have their own. */
  readonly steps: readonly unknown[];
  /** A reader that first brings wire data up to date, if that is for it to do. `read` may be that of the `subtypes`. */
  migrating(read: Read, mode: ReadMode, subtypes?: Union): Read;
  /** Reports an input that names another version than the current one. */
  refuseOther(input: object, mode: ReadMode, call: Report): void;
}

/** What becomes of the other keys of a model with `rest`. A plan, a mode and a call are of higher rows. */
export interface Rest {
  readonly type: Type;
  /** The entries to keep. One that a patch removes has undefined. */
  read(plan: object, input: Members, call: ReadCall, depth: number, isPatch?: boolean): [string, unknown][];
  /** What an instance keeps, or the other keys of a plain object that is written as one. */
  entriesOf(value: object, takenKeys: ReadonlySet<string>): [string, unknown][];
  check(instance: object, mode: ReadMode, call: ReadCall, depth: number): void;
  describe(describer: Describer, isPatch: boolean): JsonSchema;
}

/** What a context changes of a field. A slot has each under the same name. */
export interface FieldChanges {
  readonly rules?: readonly Rule[] | undefined;
  readonly isRelaxed?: boolean | undefined;
  readonly nested?: string | false | undefined;
}

/** The work that only a class with `@Entity()` can ask for. The decorator hands it down, so no other model bundles it. */
export interface EntityCode {
  wireName(name: string, naming: EntityOptions['naming']): string;
  /** Starts watching a new instance for its extensions. */
  startWatching(instance: object): void;
  /** The union of the classes that a load chooses from. */
  subtypeUnion(model: Class, pick: Union['pick']): Union;
  contextsOf(
    lineage: readonly Declaration[],
    modelName: string,
    fieldNamed: (name: string) => FieldInfo,
  ): [string, ContextOptions][];
  /** Undefined if the context leaves the field out. */
  changesIn(context: string | undefined, model: ModelInfo, field: FieldInfo): FieldChanges | undefined;
  restOf(options: EntityOptions): Rest | undefined;
  versionOf(
    options: EntityOptions,
    fields: readonly FieldInfo[],
    lineage: readonly { options: EntityOptions }[],
  ): Version | undefined;
  /** What stands in for the constructor of a class with `construct`. `factoryOf` knows the rest of its type. */
  factoryFor(options: EntityOptions, fields: readonly FieldInfo[]): { readonly draft: Class } | undefined;
}
