import { runConstructor } from '../construct/construct';
import type { EnTT } from '../entt';
import type { Schema } from '../schema/resolve';
import { hide, type Members } from '../shared/objects';
import { peekState } from '../state/state';

// The getters and methods of a model may use its undecorated and #private fields, and only its own constructor can
// make the latter. So an instance of a derived model starts as one of the source, and then changes its class.

/** An instance cannot change its class once it is sealed, or has accessors that belong to the source's fields. */
export function canChangeClass(instance: object): boolean {
  return Object.isExtensible(instance) && !peekState(instance);
}

export function undecoratedKeys({ byName }: Schema, instance: object): PropertyKey[] {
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
export function absentUntilSet({ get, set }: PropertyDescriptor): PropertyDescriptor {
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
