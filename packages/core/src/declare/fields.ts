import { serialize } from '../dump/serialize';
import { setUpFields } from '../instance/construct';
import { assertOptions, defining, misuse } from '../issues/errors';
import { castAssigned } from '../load/mode';
import type { CastTarget } from '../load/parse';
import { isProvider, type RuleSpec, toRule, type TypeOfName, typeOfRule } from '../rules/providers';
import type { JudgedBy } from '../rules/simple';
import { wantsAccessor } from '../schema/field';
import type { Mapping, PropertyOptions, WireOptions } from '../schema/options';
import {
  type Declaration,
  declarationOf,
  declareField,
  type FieldRecord,
  peekDeclaration,
} from '../schema/registry';
import { schemaFor } from '../schema/schema';
import { classOf, hide, isObject, isPlain, type Loose, toList } from '../shared/objects';
import { access } from '../state/storage';
import { type Infer, toType, type TypeSpec } from '../types/spec';
import { isType } from '../types/type';
import type { DecoratorWith, FieldDecorator } from '../typing/decorators';

type Held<S, Nullable> = Infer<S> | (Nullable extends true ? null : never);

/** The options, with those that the compiler holds against the field's type. */
type Options<Nullable, Optional, Default> = Omit<PropertyOptions, 'nullable' | 'optional' | 'default'> & {
  /** The field may be null. */
  nullable?: Nullable;
  /** The field may be absent. */
  optional?: Optional;
  /** A value, or a function of the instance, for when none is given. */
  default?: Default | ((instance: Loose) => Default) | undefined;
};

/** An option that was not given has the default of its type parameter. */
type Facts<Nullable, Optional, Default> = {
  nullable: Nullable;
  optional: undefined extends Optional ? false : Optional;
} & (unknown extends Default ? unknown : { default: Default });

/** Declares a field, or a computed one if it is on a getter. With no type, it takes the one the compiler recorded. */
export function Property<
  const S extends TypeSpec,
  const Nullable extends boolean = false,
  const Optional extends boolean | undefined = boolean | undefined,
  const Default = unknown,
>(
  type: S,
  options?: Options<Nullable, Optional, Default>,
): DecoratorWith<Held<S, Nullable>, Facts<Nullable, Optional, Default>>;
export function Property<
  const S extends TypeSpec,
  const Nullable extends boolean = false,
  const Optional extends boolean | undefined = boolean | undefined,
  const Default = unknown,
>(
  options: Options<Nullable, Optional, Default> & { type: S },
): DecoratorWith<Held<S, Nullable>, Facts<Nullable, Optional, Default>>;
export function Property<
  const Nullable extends boolean = false,
  const Optional extends boolean | undefined = boolean | undefined,
  const Default = unknown,
>(options?: Options<Nullable, Optional, Default>): DecoratorWith<unknown, Facts<Nullable, Optional, Default>>;
export function Property(options?: PropertyOptions): FieldDecorator;
export function Property(...args: unknown[]): FieldDecorator {
  const [first = {}, second] = args;
  const hasType = args.length > 0 && (args[0] === undefined || !isPlain(first) || isType(first));
  const options = (hasType ? { ...(second as object), type: args[0] } : first) as PropertyOptions & {
    type?: unknown;
  };
  return fieldDecorator((reflected) => ({
    ...options,
    type: 'type' in options ? toType(options.type) : undefined,
    reflected: { type: reflected },
  }));
}

export interface SerializableOptions extends WireOptions {
  /** The type to load the value as. Unlike a type in `@Property`, it does not make the field required. */
  cast?: CastTarget | (() => CastTarget);
}

/** Says how a field crosses the wire. */
export function Serializable(options: SerializableOptions = {}): FieldDecorator {
  const { alias, serialize: out, deserialize, cast } = options;
  const declare = fieldDecorator(() => {
    assertOptions(options, /^(alias|serialize|deserialize|cast)$/, '@Serializable');
    return { alias, serialize: out, deserialize, castTo: cast && toType(cast) };
  });
  if (out !== false && !Array.isArray(out)) return declare;
  return (target: unknown, second: unknown, ...others: unknown[]): unknown => {
    const initializer: unknown = Reflect.apply(declare, undefined, [target, second, ...others]);
    if (!isObject(second)) return ensureToJson(target as object);
    // A standard decorator meets the prototype only through an instance.
    (second as unknown as ClassMemberDecoratorContext).addInitializer(function (this: unknown) {
      ensureToJson(Object.getPrototypeOf(this) as object);
    });
    return initializer;
  };
}

/** A class that does not extend `EnTT` would give its hidden field away to `JSON.stringify`. */
function ensureToJson(prototype: object): void {
  if (!('toJSON' in prototype)) hide(prototype, 'toJSON', toJSON);
}

function toJSON(this: object): unknown {
  return serialize(this);
}

interface ProviderOptions {
  /** What `typeof` must say. */
  type?: TypeOfName;
  /** Rules that also run on null and undefined. Joi and Yup stop at their first failure, as in @ofzza/entt. */
  provider?: RuleSpec | readonly RuleSpec[];
}

/** Adds rules to a field. On a typed field they skip null and undefined, which its options decide about. */
export function Validate<Specs extends RuleSpec[]>(
  ...rules: Specs
): DecoratorWith<unknown, { rules: JudgedBy<Specs[number]> }>;
export function Validate(...rules: RuleSpec[] | [ProviderOptions]): FieldDecorator;
export function Validate(...rules: RuleSpec[] | [ProviderOptions]): FieldDecorator {
  return fieldDecorator(() => {
    const [first] = rules;
    if (rules.length > 1 || !isPlain(first) || '~rule' in first || isProvider(first)) return { rules };
    const { type, provider } = first as ProviderOptions;
    assertOptions(first, /^(type|provider)$/, '@Validate');
    return {
      typeOf: type && typeOfRule(type),
      rules: toList(provider).map((spec) => toRule(spec, true, true)),
    };
  });
}

/** Where a field is read from: a dotted path, or several to try in turn. `\\.` is a dot within a key. */
export function from(paths: string | readonly string[], map?: Mapping): FieldDecorator {
  return fieldDecorator(() => ({ from: checked(toList(paths)), fromMap: map }));
}

/** Where a field is written to: a dotted path. */
export function to(path: string, map?: Mapping): FieldDecorator {
  return fieldDecorator(() => ({ to: checked([path])[0], toMap: map }));
}

function checked(paths: readonly string[]): readonly string[] {
  return paths.length && paths.every((path) => typeof path === 'string')
    ? paths
    : misuse('a path must be text');
}

// Compilers hand standard decorators a metadata object only if this exists when the class is defined.
(Symbol as { metadata?: symbol }).metadata ??= Symbol.for('Symbol.metadata');

/** `describe` gets the type that the compiler recorded. It runs late so that its errors can name the field. */
function fieldDecorator<T>(describe: (reflected: unknown) => FieldRecord): FieldDecorator<T> {
  return (target: unknown, second: unknown, descriptor?: PropertyDescriptor): unknown => {
    const context = isObject(second) ? (second as unknown as ClassMemberDecoratorContext) : undefined;
    const name = context ? context.name : (second as string);
    const owner = context
      ? ''
      : (typeof target === 'function' ? target : (target as object).constructor).name;
    const subject = owner && `${owner}.`;
    // A legacy decorator on a class, or on a parameter of its constructor, is given no name.
    const [declaration, record] = defining(name === undefined ? owner : subject + String(name), () => {
      const isParameter = typeof descriptor === 'number';
      const isMember = context
        ? /field|getter|setter|accessor/.test(context.kind) && !context.static && !context.private
        : isObject(target) && !isParameter && typeof descriptor?.value !== 'function';
      if (!isMember)
        misuse(
          isParameter
            ? 'only a public instance field or getter can be decorated; declare the parameter as a field of the class'
            : 'only a public instance field or getter can be decorated; put a #private field behind a getter and a setter',
        );
      if (context && !context.metadata)
        misuse('the compiler passes no decorator metadata; TypeScript does from 5.2');
      const reflect = Reflect as { getMetadata?(key: string, target: unknown, name: unknown): unknown };
      const reflected = context ? undefined : reflect.getMetadata?.('design:type', target, name);
      return [
        declarationOf(context?.metadata ?? (target as object).constructor),
        describe(reflected),
      ] as const;
    });
    declareField(declaration, subject, name, record);
    return context?.kind === 'field' ? installOnInitialization(context, declaration) : undefined;
  };
}

/** Only the fields that need it get an initializer, because each one slows the constructor down. */
function installOnInitialization(context: ClassFieldDecoratorContext, declaration: Declaration): unknown {
  const name = context.name as string;
  if (declaration.selfInstalling?.has(name) || !needsSetup(context.metadata, name)) return undefined;
  (declaration.selfInstalling ??= new Set()).add(name);
  /** TypeScript before 5.4 runs the added initializer before the field's own, which would then undo its work. */
  let isInOrder: boolean | undefined;
  context.addInitializer(function () {
    isInOrder ??= false;
    const model = classOf(this as object);
    if (access.building === model || access.plain === model) return;
    const schema = schemaFor(model);
    const field = schema.byName.get(name)!;
    // A subclass that declares the field again has yet to run its own initializer.
    if (field.declaration !== declaration) return;
    if (isInOrder) setUpFields(this as object, schema, castAssigned, [field]);
    else if (!schema.isManaged)
      misuse(
        `new ${schema.name}() cannot apply the options of ${name}: put @Entity() on the class, or use TypeScript 5.4 or later`,
      );
  });
  return (initial: unknown) => ((isInOrder ??= true), initial);
}

function needsSetup(metadata: object | null | undefined, name: string): boolean {
  if (!metadata) return false;
  const record = peekDeclaration(metadata)?.fields.get(name) ?? {};
  return (
    wantsAccessor(record) || record.default !== undefined || needsSetup(Object.getPrototypeOf(metadata), name)
  );
}
