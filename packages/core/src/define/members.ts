import { EnTT } from '../entt';
import { misuse } from '../issues/errors';
import { asWritten, WRITTEN } from '../schema/field';
import type { Schema } from '../schema/resolve';
import { chainOf, type Class, hide, put } from '../shared/objects';
import { isBasePrototype } from '../types/model';
import { type Gap, guardGetter } from './gaps';
import { absentUntilSet } from './source-state';

export type MemberMap = Map<PropertyKey, PropertyDescriptor>;

/** The function behind a method or a getter, as the user wrote it. */
export function functionOf({ get, value }: PropertyDescriptor): unknown {
  return asWritten(get ?? value);
}

/** The methods and accessors of a model, without those that are fields which the derived model leaves out. */
export function membersOf({ model, byName }: Schema, isKept: (name: string) => boolean): MemberMap {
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
