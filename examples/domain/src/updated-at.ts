import type { Extension } from 'entt-models';

/** Sets `updatedAt` after every change, at any depth. */
export function updatedAt(now: () => Date = () => new Date()): Extension {
  return {
    afterWatchers(change) {
      // A change that brings its own stamp keeps it: the assignment below, a rollback and an undo.
      const hasStamp = (change.changes ?? [change]).some(({ propertyName }) => propertyName === 'updatedAt');
      if (!hasStamp) change.source.updatedAt = now();
    },
  };
}
