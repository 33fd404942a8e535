import { objectsIn } from '../compare/contents';
import { areEqual } from '../compare/equal';
import { misuse } from '../issues/errors';
import { schemaOfInstance } from '../schema/schema';
import { peekState } from '../state/state';
import { peekValue } from '../state/storage';
import { isModelInstance } from '../types/model';
import { combine, delivery, flush } from './delivery';
import { emit } from './emit';
import type { InstanceNode } from './instance-node';
import { ListNode } from './list-node';
import { nodeOf } from './node';
import { modelNode } from './observe';

/** Makes one event of all that a function changes. Without one, announces a change that watchers could not see. */
export function update<T extends object>(instance: T, edit?: (instance: T) => void): void {
  schemaOfInstance(instance);
  if (edit === undefined) announce(instance);
  else if (typeof edit === 'function') batch(instance, () => editPrivately(instance, edit), true);
  else misuse('update takes a function, or nothing');
}

/** Runs an edit, and then reports what it did to the state behind the instance's getters. */
export function editPrivately<T extends object>(instance: T, edit: (instance: T) => void): void {
  const values = peekState(instance)?.values;
  const lists = schemaOfInstance(instance).stored.flatMap(({ name, hasOwnAccessors }) => {
    const node = hasOwnAccessors && nodeOf(values?.[name]);
    // An outer `update` may be looking after the list already.
    return node instanceof ListNode && !node.known ? node : [];
  });
  for (const list of lists) list.known = [...list.items];
  try {
    edit(instance);
  } finally {
    for (const list of lists) {
      list.catchUp();
      list.known = undefined;
    }
    compareGetters(instance);
  }
}

/** Anything may have changed unseen, so the links are all made again. */
function announce(instance: object): void {
  const node = nodeOf(instance);
  if (!node?.isActive) return;
  for (const each of objectsIn(node.exposed)) {
    if (isModelInstance(each) && nodeOf(each)) compareGetters(modelNode(each).exposed, false);
    nodeOf(each)?.rescan();
  }
  emit(node, 'update', undefined, undefined, undefined, []);
}

/** A method may change what is behind a getter without going through the setter. Only a comparison finds that. */
export function compareGetters(instance: object, emits = true): void {
  const state = peekState(instance);
  if (!state?.node) return;
  for (const field of schemaOfInstance(instance).stored) {
    if (!field.hasOwnAccessors) continue;
    const [old, value] = [state.values[field.name], peekValue(instance, field)];
    if (areEqual(old, value, field, true)) continue;
    state.values[field.name] = value;
    state.node.assigned(field.name, old, emits);
  }
}

/** Runs an edit as one event. No watcher runs until it is over, so none sees it half done. */
export function batch(instance: object, edit: () => void, alwaysEmits = false): void {
  const node = nodeOf(instance) as InstanceNode | undefined;
  // An outer batch on the same instance takes in this one's changes.
  const batched: InstanceNode['batch'] = node && !node.batch ? (node.batch = []) : undefined;
  const errors: unknown[] = [];
  const attempt = (step: () => void): void => {
    try {
      step();
    } catch (error) {
      errors.push(error);
    }
  };
  delivery.holds++;
  attempt(edit);
  if (node && batched) {
    node.batch = undefined;
    const changes = batched.flatMap(([{ isVoid }, change]) => (isVoid ? [] : change));
    if (changes.length || (alwaysEmits && !errors.length)) {
      attempt(() => emit(node, 'update', undefined, undefined, undefined, changes));
    }
  }
  delivery.holds--;
  attempt(flush);
  if (errors.length) throw combine(errors);
}
