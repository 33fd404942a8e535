import { DefinitionError, schemaOf, type FieldInfo, type Type } from 'entt-models';
import { toRaw } from 'vue';
import { typesIn } from './kinds';
import { readAll } from './paths';

// A `#private` field, which is also what the `accessor` keyword makes, throws when `this` is one of Vue's proxies.

const examined = new WeakSet<object>();
const redirected = new WeakSet<object>();

/** Engines and compilers word this error differently, but each of them matches. */
export function isPrivateAccess(error: unknown): boolean {
  return error instanceof TypeError && /private|receiver must be/i.test(error.message);
}

/**
 * Has the getters and setters of a class's fields run on the instance itself, if they use private state. Vue still
 * sees each read and write, by the name of the field. Nothing changes for an instance that is not behind a proxy.
 */
export function reachPrivateState(instance: object): void {
  if (examined.has(instance.constructor)) return;
  redirectBlocked(instance);
  examined.add(instance.constructor);
}

/** The same for the classes that a type declares, so that code may read an instance as soon as it has put one in a draft. */
export function reachPrivateStateOf(type: Type): void {
  // A getter may fail on an empty object before it comes to its private state, so an instance is examined as well.
  for (const { model } of typesIn(type))
    if (model && !examined.has(model)) redirectBlocked(Object.create(model.prototype as object) as object);
}

function redirectBlocked(instance: object): void {
  const { name, fields } = schemaOf(instance);
  const blocked = fields.filter((field) => field.hasOwnAccessors && isBlocked(instance, field));
  const computed = fields.filter((field) => field.computed && (blocked.length || isBlocked(instance, field)));
  for (const field of [...blocked, ...computed]) {
    if (!redirect(Object.getPrototypeOf(instance) as object, field))
      throw unreachable(`${name}.${field.name}`);
  }
}

export function unreachable(place: string, cause?: unknown): DefinitionError {
  const message = `${place} uses a #private member, which Vue's proxies cannot reach: make it a TypeScript private one`;
  return Object.assign(new DefinitionError(message), { cause });
}

function isBlocked(instance: object, { name }: FieldInfo): boolean {
  try {
    Reflect.get(Object.getPrototypeOf(instance) as object, name, new Proxy(toRaw(instance), {}));
    return false;
  } catch (error) {
    return isPrivateAccess(error);
  }
}

/** False if the prototype is frozen. */
function redirect(prototype: object, field: FieldInfo): boolean {
  const { get, set } = Object.getOwnPropertyDescriptor(prototype, field.name) ?? {};
  if (!get) return redirect(Object.getPrototypeOf(prototype) as object, field);
  if (redirected.has(get)) return true;
  const getRaw = function (this: object): unknown {
    // Vue cannot see what the getter reads, so a computed field depends on all the others.
    if (field.computed && toRaw(this) !== this) readAll(this);
    return get.call(toRaw(this));
  };
  redirected.add(getRaw);
  return Reflect.defineProperty(prototype, field.name, {
    get: getRaw,
    set:
      set &&
      function (this: object, value: unknown): void {
        set.call(toRaw(this), value);
      },
  });
}
