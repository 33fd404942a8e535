import { draftOf } from '../edit/draft';
import { contentsOf, fieldOf, isInPlace, perform, runsSetter, type Write } from '../edit/writes';
import { RESTORE, store } from '../state/storage';
import { type Node, nodeOf } from '../watch/node';
import { isHeldBy } from './holders';
import { writable } from './reactive';

/**
 * What has left a model is edited unheard, and must come back as it left. So this notes the contents of each object
 * in `values` that `root` no longer holds, and gives the functions that put them back, innermost first.
 */
export function noteDeparted(values: readonly unknown[], root: Node): (() => void)[] {
  const departed = new Set<Node>();
  const visit = (value: unknown): void => {
    const node = nodeOf(value);
    if (node && !departed.has(node) && !isHeldBy(root, node)) departed.add(node);
  };
  values.forEach(visit);
  for (const node of departed) for (const [, value] of node.entries()) visit(value);
  return [...departed].reverse().map((node) => {
    const contents = contentsOf(node.exposed).filter((write) => write.place === 'entries' || fieldOf(write));
    return () =>
      restore(
        contents.filter((write) => !isInPlace(write)),
        writable(node, root),
      );
  });
}

/** Writes old values to an object. A setter that would convert one a second time is found on a draft. */
export function restore(writes: readonly Write[], target: object): void {
  const aimed = writes.map((write) => ({ ...write, target }));
  if (aimed.some(runsSetter)) draftOf(target, aimed, 'all');
  // This throws the setter's own reason.
  for (const write of perform(aimed, true)) store(target, fieldOf(write)!, write.value, RESTORE);
}
