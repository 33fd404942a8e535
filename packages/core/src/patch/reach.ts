import { localStateOf } from '../construct/working-copy';
import { modelsFrom } from '../schema/contexts';
import type { Schema } from '../schema/resolve';
import { schemaFinder, schemaFor, schemaOfInstance } from '../schema/schema';
import { entriesOf, isObject, remember } from '../shared/objects';
import { toRaw } from '../shared/proxies';
import { peekValue } from '../state/access';
import { partsOf } from '../types/spec';
import { Changes } from './changes';

// How far the effects of a patch can reach decides how much of the instance its trial has to copy and check.

const acrossFields = /* @__PURE__ */ new WeakMap<Schema, boolean>();

/** Whether a model, or one that it may hold, runs code of the user's that is handed the instance. */
export function hasRulesAcrossFields(root: Schema): boolean {
  return (
    acrossFields.get(root) ??
    remember(acrossFields, root, () =>
      [...modelsFrom([root])].some(
        ({ rules, fields, contexts }) =>
          rules.length > 0 ||
          [...contexts.values()].some((context) => Object.keys(context.rules ?? {}).length) ||
          fields.some(
            (field) =>
              field.isConverting ||
              field.rules.some((rule) => field.computed || !rule.test) ||
              partsOf(field.type).some((type) => /unknown|object/.test(type['~kind'])),
          ),
      ),
    )
  );
}

/** The instances that changes alter in place: the root, and the nested ones that they have a part of. */
export function touchedBy(instance: object, { values }: Changes, touched = new Set<object>()): Set<object> {
  touched.add(toRaw(instance));
  const { byName } = schemaOfInstance(instance);
  for (const [name, value] of values) {
    if (value instanceof Changes) touchedBy(peekValue(instance, byName.get(name)!) as object, value, touched);
  }
  return touched;
}

/** Whether changes go through a setter, which may alter anything that the instance holds. */
export function runsSetter({ model, values }: Changes): boolean {
  const { byName } = schemaFor(model);
  return [...values].some(
    ([name, value]) => byName.get(name)?.hasOwnAccessors || (value instanceof Changes && runsSetter(value)),
  );
}

/** Whether a touched instance is also held somewhere else, as by a child's reference back to its parent. */
export function isHeldElsewhere(root: object, touched: ReadonlySet<object>): boolean {
  const findSchema = schemaFinder();
  const entered = new Set<object>();
  const pending = [toRaw(root)];
  let references = 0;
  for (const holder of pending) {
    const children = childrenOf(holder, findSchema(holder));
    // Only what holds other objects is remembered, which keeps a long list of flat items cheap.
    if (!children.some(isObject) || entered.has(holder)) continue;
    entered.add(holder);
    for (const child of children) {
      if (!isObject(child)) continue;
      if (touched.has(toRaw(child))) references++;
      pending.push(toRaw(child));
    }
  }
  // Each touched instance but the root is held once on the way to it.
  return references >= touched.size;
}

/** What an object holds, with the local state of an instance. */
function childrenOf(holder: object, schema: Schema | undefined): readonly unknown[] {
  if (!schema) return Array.isArray(holder) ? holder : (entriesOf(holder)?.map(([, item]) => item) ?? []);
  if (schema.isPlain) return Object.values(holder);
  return [
    ...schema.stored.map((field) => peekValue(holder, field)),
    ...localStateOf(holder, schema).map(([, value]) => value),
  ];
}
