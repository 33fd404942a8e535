import { misuse } from '../issues/errors';
import { schemaOfInstance } from '../schema/schema';
import { isModelInstance } from '../types/model';
import { objectsIn } from './contents';
import { combine, delivery, flush } from './delivery';
import { emit } from './emit';
import type { ModelNode } from './model-node';
import { nodeOf } from './node';
import { modelNode } from './observe';

/** Makes one event of all that a function changes. Without one, announces a change that watchers could not see. */
export function update<T extends object>(instance: T, edit?: (instance: T) => void): void {
  schemaOfInstance(instance);
  if (edit === undefined) announce(instance);
  else if (typeof edit === 'function') batch(instance, () => edit(instance), true);
  else misuse('update takes a function, or nothing');
}

/** Anything may have changed unseen, so the links are all made again. */
function announce(instance: object): void {
  const node = nodeOf(instance);
  if (!node?.isActive) return;
  for (const each of objectsIn(node.face)) {
    if (isModelInstance(each) && nodeOf(each)) modelNode(each);
    nodeOf(each)?.rescan();
  }
  emit(node, 'update', undefined, undefined, undefined, []);
}

/** Runs an edit as one event. No watcher runs until it is over, so none sees it half done. */
export function batch(instance: object, edit: () => void, alwaysEmits = false): void {
  const node = nodeOf(instance) as ModelNode | undefined;
  // An outer batch on the same instance takes in this one's changes.
  const changes = node && !node.batch ? (node.batch = []) : undefined;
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
  if (node && changes) {
    node.batch = undefined;
    if (changes.length || (alwaysEmits && !errors.length)) {
      attempt(() => emit(node, 'update', undefined, undefined, undefined, changes));
    }
  }
  delivery.holds--;
  attempt(flush);
  if (errors.length) throw combine(errors);
}
