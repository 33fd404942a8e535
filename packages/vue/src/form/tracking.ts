import { equals } from 'entt-models';
import { computed, ReactiveEffect } from 'vue';

/** A `computed` whose readers run again only if `isSame` says that it has changed. It throws for as long as its getter would. */
export function stable<T>(read: () => T, isSame: (a: T, b: T) => boolean = equals): () => T {
  // Vue throws a getter's error once, and then gives the last good value as if it still held.
  const outcome = computed((old?: { value: T } | { error: unknown }) => {
    try {
      const value = read();
      return old && 'value' in old && isSame(old.value, value) ? old : { value };
    } catch (error) {
      return { error };
    }
  });
  return () => {
    if ('error' in outcome.value) throw outcome.value.error;
    return outcome.value.value;
  };
}

/** Runs a function, and does not let what is running depend on what that reads. Vue exports no other way. */
export function untracked<T>(run: () => T): T {
  const effect = new ReactiveEffect(run);
  try {
    return effect.run();
  } finally {
    effect.stop();
  }
}
