import { forForms, type FieldInfo } from 'entt-models';
import { computed } from 'vue';
import { Tally } from './tally';

type Comparison = ReturnType<typeof forForms.compareInParts>;

/** Tells whether what `read` gives differs from a fixed value. After an edit it compares only the model that was edited. */
export function differenceFrom(base: unknown, read: () => unknown, field?: FieldInfo): () => boolean {
  return follow(forForms.compareInParts(read, base, field));
}

function follow({ isEqual, split }: Comparison): () => boolean {
  if (!split) return () => !isEqual();
  const parts = computed(() => {
    const inner = split();
    return inner && new Tally(inner.map(follow), (differs) => +differs());
  });
  return () => (parts.value ? parts.value.flags > 0 : !isEqual());
}
