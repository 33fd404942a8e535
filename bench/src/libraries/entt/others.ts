// A named import of `is` would keep this file from loading with a release that lacks it.
import * as entt from 'entt-models';

/** Our functions are shared by all models, unlike a peer's compiled ones. So each meets the other models before it is timed. */
export function useSharedFunctions(instance: object): void {
  const model = instance.constructor as typeof entt.EnTT;
  if ('is' in entt) entt.is(model, entt.serialize(instance));
  entt.stringify(entt.commit(entt.clone(instance)));
}
