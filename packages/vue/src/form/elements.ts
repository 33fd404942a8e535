import { shallowReactive, watch } from 'vue';
import { isObject } from './paths';

/** The element that an event comes from. A component may emit anything under the name of a native event. */
export function elementOf(event: unknown): Partial<HTMLInputElement> | undefined {
  return isObject(event) && isObject(event.target) ? event.target : undefined;
}

/** The inputs that show what `v-model` cannot take away: chosen files, or half a date. Make it in a scope. */
export class Elements {
  private readonly held = shallowReactive(new Map<Partial<HTMLInputElement>, () => boolean>());

  constructor() {
    watch(
      () => [...this.held].filter(([, isCurrent]) => !isCurrent()),
      (outdated) => {
        for (const [element] of outdated) {
          // A date that has been completed stays.
          if (element.files ?? element.validity?.badInput) element.value = '';
          this.held.delete(element);
        }
      },
    );
  }

  /** Empties an input once the form no longer has what it shows. */
  hold(element: Partial<HTMLInputElement>, isCurrent: () => boolean): void {
    this.held.set(element, isCurrent);
  }
}
