import type { Issue, Key, Label } from '../issues/issue';
import type { RuleSpec } from '../rules/providers';
import type { Class, Loose } from '../shared/objects';
import type { TypeSpec } from '../types/spec';
import type { JsonSchema, Type } from '../types/type';

// What users write in declarations.

export type Tag = string | symbol;

/** Turns one value into another, with the instance at hand. */
export type Mapping = (value: Loose, instance: Loose) => unknown;

/** Claims an outside error for a field. */
export interface Handler {
  code: Issue['code'];
  message?: string;
  test(error: Loose, instance: Loose): unknown;
}

/** An extension adds its own keys to this interface by module augmentation. */
export interface PropertyOptions {
  /** The field may be absent. */
  optional?: boolean;
  /** The field may be null. */
  nullable?: boolean;
  /** The field is the identity of the model, or a part of it. */
  id?: boolean;
  tag?: Tag | readonly Tag[];
  /** Yours to use: read it back with `schemaOf`. */
  meta?: Readonly<Record<string, unknown>>;
  /** What people call the field, for messages and forms: text, or a function that translates it. */
  label?: Label;
  description?: string;
  example?: unknown;
  /** Marks the field in JSON Schema and OpenAPI. It is still read and written. */
  deprecated?: boolean;
  /** Keywords of draft 2020-12 to lay over the field's schema, or `false` to leave the field out. They check nothing. */
  jsonSchema?: JsonSchema | false;
  enumerable?: boolean;
  /** What reading the field shows. Checks and output use the stored value. `false` shows undefined. */
  get?: boolean | Mapping;
  /** What assigning to the field stores. `false` makes assignment throw. */
  set?: boolean | Mapping;
  /** Set at creation, and a `TypeError` after that. */
  readOnly?: boolean;
  /** Convert assigned values to the field's type. */
  cast?: boolean;
  /** On an invalid assignment, keep the old value, or throw. */
  reject?: boolean | 'throw';
  /** A value, or a function of the instance, for when none is given. */
  default?: Preset;
  /** A value, or a function of the instance, for `reset(instance, 'empty')`. */
  empty?: Preset;
  /** A value, or a function of the instance, for `sample` and `fake`. */
  fake?: Preset;
  /** Replaces deep equality for this field. Neither value is null or undefined. */
  equals?: (a: Loose, b: Loose) => boolean;
  /** Fields to load before this one, so that its mapping can read them. */
  after?: string | readonly string[];
  handlers?: readonly Handler[];
  /** `false` drops all that parent classes say about the field. */
  inherit?: boolean;
}

type Preset = ((instance: Loose) => unknown) | NonNullable<unknown> | null | undefined;

/** `false` for never, a list of contexts for only in those, or a function that converts the value. */
export type WireAccess = boolean | readonly string[] | Mapping;

export interface WireOptions {
  /** The key on the wire, in both directions. */
  alias?: string;
  serialize?: WireAccess;
  deserialize?: WireAccess;
}

/** A view of a model for one purpose. */
export interface ContextOptions {
  include?: readonly string[];
  exclude?: readonly string[];
  /** Fields that are checked only when present. */
  optional?: readonly string[];
  /** Rules that replace a field's own. */
  rules?: Readonly<Record<string, RuleSpec | readonly RuleSpec[]>>;
  /** For a field that holds models: the context to use inside it, or `false` to leave it unchecked. */
  nested?: Readonly<Record<string, string | false>>;
  /** `false` also shows what a parent class's context of this name leaves out. */
  inherit?: boolean;
}

/** Adds behaviour to a class and its subclasses. To configure one, write a function that returns it. */
export interface Extension {
  /** Gives options that override the field's own. */
  field?(options: Readonly<PropertyOptions>, name: string): PropertyOptions | undefined | void;
  /** Runs once per instance, after its defaults and before any input is loaded. */
  created?(instance: Loose): void;
  /** Gives the value to store. */
  set?(value: Loose, instance: Loose, field: FieldInfo): unknown;
  /** Gives the value to show. */
  get?(value: Loose, instance: Loose, field: FieldInfo): unknown;
  beforeWatchers?(change: Change<Loose>): void;
  afterWatchers?(change: Change<Loose>): void;
}

export type UnknownKeys = 'strip' | 'reject' | 'keep';

export interface EntityOptions {
  /** For messages and JSON Schema. Default: the class's name, which minifiers change. */
  name?: string;
  /** For JSON Schema and OpenAPI. A subclass does not inherit it. */
  description?: string;
  /** How property names are spelt on the wire. */
  naming?: 'snake_case' | 'kebab-case' | 'PascalCase' | ((name: string) => string);
  unknownKeys?: UnknownKeys;
  /** The type of the keys that no field has. They are kept, checked and written. */
  rest?: TypeSpec | undefined;
  contexts?: Readonly<Record<string, ContextOptions>>;
  /** The classes that parsing this one chooses from. */
  subtypes?: () => readonly Class[];
  /** Rules on the whole instance. */
  rules?: readonly RuleSpec[];
  extensions?: readonly Extension[];
  /** Makes an instance of checked values by property name, for a class whose constructor takes arguments. */
  construct?: (values: Loose) => object;
  /** Each turns the wire object of one version into that of the next. Data with no version is version 1. */
  migrations?: readonly ((data: Loose) => object)[];
  /** The key that holds the version on the wire. Default `_v`. */
  versionKey?: string;
}

/** A field in `static props` or `defineModel`, in full. */
export interface PropDefinition extends PropertyOptions, WireOptions {
  type?: TypeSpec;
  rules?: RuleSpec | readonly RuleSpec[];
  from?: string | readonly string[] | { path: string | readonly string[]; map: Mapping };
  to?: string | { path: string; map: Mapping };
}

/** Fields by name: each a type, a schema from Joi, Yup or the like, or a full definition. */
export type Props = Readonly<
  Record<string, TypeSpec | PropDefinition | Exclude<RuleSpec, (...args: never[]) => unknown>>
>;

/** What `schemaOf` tells of a field. */
export interface FieldInfo {
  readonly name: string;
  /** It includes null if the field is nullable, and goes wherever a type does: `parse(field.type, value)`. */
  readonly type: Type;
  /** The key paths that input is read from, first choice first. */
  readonly from: readonly (readonly string[])[];
  /** The key path that output is written to. */
  readonly to: readonly string[];
  readonly optional: boolean;
  readonly nullable: boolean;
  readonly computed: boolean;
  /** The class keeps the value behind a getter and a setter of its own, or the `accessor` keyword. */
  readonly hasOwnAccessors: boolean;
  readonly tags: readonly Tag[];
  /** The options as declared, after inheritance and extensions. */
  readonly options: Readonly<PropertyOptions & WireOptions>;
}

/** What `schemaOf` tells of a model. */
export interface ModelInfo {
  readonly name: string;
  /** In declaration order, computed fields last. */
  readonly fields: readonly FieldInfo[];
  /** The names of the id fields. */
  readonly ids: readonly string[];
  /** The union of the classes that parsing this one chooses from. `tagOf` gives the field that decides. */
  readonly subtypes: Type | undefined;
  /** The type of its other keys, if it has one. */
  readonly rest?: { readonly type: Type } | undefined;
  /** An instance is made of all its values at once, by `construct`. */
  readonly hasConstruct: boolean;
  /** Its contexts after inheritance, with those that its fields list. */
  readonly contexts: ReadonlyMap<string, ContextOptions>;
}

/**
 * | kind | `path` leads to | `oldValue`, `newValue` |
 * |---|---|---|
 * | `set` | a field, list item, or entry of a record or Map | the two values |
 * | `delete` | an entry of a record or Map | the value, undefined |
 * | `splice` | the first list item affected | the items removed, the items inserted |
 * | `add`, `remove` | a Set | the member is the new or the old value |
 * | `clear` | a Map or Set | a copy of it, undefined |
 * | `update` | a model | undefined; see `changes` |
 */
export type ChangeKind = 'set' | 'delete' | 'splice' | 'add' | 'remove' | 'clear' | 'update';

/** What a watcher is told. */
export interface Change<T = object> {
  readonly kind: ChangeKind;
  /** The instance that this event is for. */
  readonly source: T;
  /** The field of `source` that changed or holds what changed, or false for an `update` of `source` itself. */
  readonly propertyName: string | false;
  /** From `source` to what changed. */
  readonly path: readonly Key[];
  /** Null if the change is inside a nested model: see `origin`. */
  readonly oldValue: unknown;
  readonly newValue: unknown;
  /** The event of the nested model that the change came through. */
  readonly innerEvent: Change | undefined;
  /** The innermost event, which is this one if there is no `innerEvent`. */
  readonly origin: Change;
  /** What an `update` of `source` batched. */
  readonly changes: readonly Change<T>[] | undefined;
}
