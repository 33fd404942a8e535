import { EnTT } from '../entt';
import { runConstructor } from '../instance/construct';
import { misuse } from '../issues/errors';
import type { Rule } from '../rules/rule';
import { asWritten, type Field, WRITTEN } from '../schema/field';
import type { ContextOptions } from '../schema/options';
import type { FieldRecord } from '../schema/registry';
import type { Schema } from '../schema/schema';
import { chainOf, type Class, hide, type Members, put, toList } from '../shared/objects';
import { peekState } from '../state/state';
import { peekValue, storedValue } from '../state/storage';
import { isBasePrototype } from '../types/model';
import { fieldRule, type Gap, guardGetter, guardHooks } from './gaps';

/** What a source gives to a derived model. */
export interface Share {
  readonly gap: Gap;
  readonly records: ReadonlyMap<string, FieldRecord>;
  readonly contexts: ReadonlyMap<string, ContextOptions>;
  readonly members: MemberMap;
  /** Its members may use undecorated or #private fields, and its constructor can provide them. */
  readonly hasState: boolean;
  readonly undecorated: readonly PropertyKey[];
}

type IsKept = (name: string) => boolean;

/** `name` is that of the derived model. */
export function shareOf(
  source: Schema,
  name: string,
  fields: readonly Field[],
  { isPartial = false, admitsNull = false } = {},
): Share {
  const isKept: IsKept = (key) => fields.some((field) => field.name === key);
  const members = membersOf(source, isKept);
  // A partial model has no defaults, so the source's constructor matters to it only through the source's code.
  const sample = !isPartial || members.size || source.rules.length ? runConstructor(source) : {};
  const undecorated = undecoratedKeys(source, sample);
  // The faster way will do for a model that has nothing but its declared fields.
  const hasState = canChangeClass(sample) && members.size + undecorated.length > 0;

  const left = source.fields.filter((field) => !fields.includes(field));
  const unreachable = hasState ? [] : undecorated.filter((key) => typeof key === 'string');
  const gap: Gap = {
    source,
    isPartial,
    admitsNull,
    omitted: [...namesOf(left), ...unreachable],
    lost: [...namesOf(left.filter((field) => isAlwaysThere(field, sample))), ...unreachable],
  };
  const adapt = (rule: Rule, field: string): Rule => fieldRule(rule, `${name}.${field}`, gap);

  const records = fields.map((field): [string, FieldRecord] => [
    field.name,
    {
      ...guardHooks(field.options, `${name}.${field.name}`, gap),
      reflected: field.isTyped ? field.options.reflected : undefined,
      after: toList(field.options.after).filter(isKept),
      // The resolved rules include the one for `typeOf`.
      typeOf: undefined,
      rules: field.rules.map((rule) => adapt(rule, field.name)),
      ...(isPartial ? { optional: true, default: undefined } : defaultOf(source, field, sample)),
      ...(admitsNull && { nullable: true }),
    },
  ]);
  const contexts = Array.from(source.contexts, ([key, context]) => {
    const optional = isPartial ? namesOf(fields) : context.optional;
    return [key, narrow({ ...context, optional }, isKept, adapt)] as const;
  });
  return { gap, records: new Map(records), contexts: new Map(contexts), members, hasState, undecorated };
}

function namesOf(fields: readonly Field[]): string[] {
  return fields.map(({ name }) => name);
}

function isAlwaysThere(field: Field, sample: object): boolean {
  const { computed, optional, options } = field;
  return computed || !optional || options.default !== undefined || peekValue(sample, field) !== undefined;
}

/** Only the source's constructor knows its field initializers, so it is run for each default. */
function defaultOf(source: Schema, field: Field, sample: object): FieldRecord {
  if (field.computed || field.hasOwnAccessors || storedValue(sample, field) === undefined) return {};
  return { default: () => storedValue(runConstructor(source), field) };
}

function narrow(
  { include, exclude, optional, rules = {}, nested = {} }: ContextOptions,
  isKept: IsKept,
  adapt: (rule: Rule, field: string) => Rule,
): ContextOptions {
  const kept = <V>(byField: Readonly<Record<string, V>>): [string, V][] =>
    Object.entries(byField).filter(([key]) => isKept(key));
  // In a schema, the rules of a context are resolved.
  const adapted = kept(rules as Record<string, Rule[] | undefined>).map(
    ([key, list]) => [key, list?.map((rule) => adapt(rule, key))] as const,
  );
  return {
    include: include?.filter(isKept),
    exclude: exclude?.filter(isKept),
    optional: optional?.filter(isKept),
    rules: Object.fromEntries(adapted) as ContextOptions['rules'],
    nested: Object.fromEntries(kept(nested)),
  };
}

type MemberMap = Map<PropertyKey, PropertyDescriptor>;

/** The function behind a method or a getter, as the user wrote it. */
export function functionOf({ get, value }: PropertyDescriptor): unknown {
  return asWritten(get ?? value);
}

/** The methods and accessors of a model, without those that are fields which the derived model leaves out. */
function membersOf({ model, byName }: Schema, isKept: (name: string) => boolean): MemberMap {
  const members: MemberMap = new Map();
  for (const prototype of chainOf(model.prototype as object).reverse()) {
    if (isBasePrototype(prototype)) continue;
    for (const key of Reflect.ownKeys(prototype)) {
      if (key !== 'constructor' && (!byName.has(key as string) || isKept(key as string)))
        members.set(key, Object.getOwnPropertyDescriptor(prototype, key)!);
    }
  }
  return members;
}

/** Methods come along, because a computed field may call them. `hasState` says that #private fields do too. */
export function copyMembers(members: MemberMap, target: Class, gap: Gap, hasState: boolean): void {
  const code = [...members.values()].map(functionOf).filter(isFunction).join();
  // Guarding a getter slows it down, so it is done only for the fields that the code could read.
  const suspects = gap.lost.filter((name) => /\bthis\b(?!\.)/.test(code) || code.includes(name));
  for (const [key, member] of members) {
    const isPair = gap.source.byName.get(key as string)?.hasOwnAccessors;
    const descriptor = isPair && gap.isPartial ? absentUntilSet(member) : { ...member };
    const place = `${target.name}.${String(key)}`;
    const refuse = (): never =>
      misuse(
        `${place} needs the private state of ${gap.source.name}, which a class that calls super.entt(), or seals ` +
          `or watches its instances as it builds them, cannot hand on: leave it out, or write the class by hand`,
      );
    if (!hasState && isPair) refuse();
    if (!hasState && String(member.get).includes('.#')) descriptor.get = refuse;
    if (descriptor.get && suspects.length) descriptor.get = guardGetter(descriptor.get, place, suspects, gap);
    if (descriptor.get && descriptor.get !== member.get) hide(descriptor.get, WRITTEN, functionOf(member));
    Object.defineProperty(target.prototype, key, descriptor);
  }
}

function isFunction(value: unknown): boolean {
  return typeof value === 'function';
}

/** A getter may read `this.constructor.RATE`. The value stays with the source, which may change it. */
export function linkStatics(source: Class, target: Class): void {
  for (const key of chainOf(source).flatMap((link) => (link.prototype ? Reflect.ownKeys(link) : []))) {
    if (key in EnTT || Object.hasOwn(target, key) || describesFields(key)) continue;
    Object.defineProperty(target, key, {
      configurable: true,
      get: () => Reflect.get(source, key) as unknown,
      set(this: object, value: unknown) {
        put(this, key, value);
      },
    });
  }
}

/** What this library, the compiler or the plugins of NestJS record on a class holds for that class alone. */
function describesFields(key: string | symbol): boolean {
  return typeof key === 'symbol'
    ? !!Symbol.keyFor(key) || /^Symbol\.|^MetadataStorage\./.test(key.description ?? '')
    : /^(props$|~|__)|_METADATA_FACTORY$/.test(key);
}

// The getters and methods of a model may use its undecorated and #private fields, and only its own constructor can
// make the latter. So an instance of a derived model starts as one of the source, and then changes its class.

/** An instance cannot change its class once it is sealed, or has accessors that belong to the source's fields. */
function canChangeClass(instance: object): boolean {
  return Object.isExtensible(instance) && !peekState(instance);
}

function undecoratedKeys({ byName }: Schema, instance: object): PropertyKey[] {
  return Reflect.ownKeys(instance).filter((key) => !byName.has(key as string));
}

/**
 * A model whose instances the first source's constructor builds, with the undecorated fields of the other sources.
 * Only the declared fields in `initialised` keep their values.
 */
export function modelBuiltBy(
  sources: readonly Schema[],
  initialised: ReadonlySet<PropertyKey>,
  parent: typeof EnTT,
): typeof EnTT {
  const [schema, ...others] = sources as [Schema, ...Schema[]];
  return class extends parent {
    // No named parameter, or `@Entity()` would leave the values to this constructor.
    constructor(...values: [object?]) {
      super(...values);
      const instance: Members = runConstructor(schema);
      for (const key of Reflect.ownKeys(instance)) {
        // What is not declared stays out of a spread, which may be on its way to a database.
        if (!schema.byName.has(key as string)) Reflect.defineProperty(instance, key, { enumerable: false });
        else if (!initialised.has(key) || instance[key] === undefined) delete instance[key];
      }
      for (const other of others) {
        const lender: Members = runConstructor(other);
        for (const key of undecoratedKeys(other, lender)) hide(instance, key, lender[key]);
      }
      return Object.setPrototypeOf(instance, new.target.prototype) as EnTT;
    }
  };
}

/** A getter and setter that show nothing until they are assigned, whatever default lies behind them. */
function absentUntilSet({ get, set }: PropertyDescriptor): PropertyDescriptor {
  const isSet = Symbol('isSet');
  return {
    configurable: true,
    get(this: Members): unknown {
      return this[isSet] ? get!.call(this) : undefined;
    },
    set(this: Members, value: unknown): void {
      if (value !== undefined) set!.call(this, value);
      if (!Object.hasOwn(this, isSet)) hide(this, isSet, false);
      // An assignment, so that Vue hears of it.
      this[isSet] = value !== undefined;
    },
  };
}
