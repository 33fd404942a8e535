import { nextTick, shallowReactive, shallowRef, watch, type VNode } from 'vue';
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
      { flush: 'post' },
    );
  }

  /** Empties an input once the form no longer has what it shows. */
  hold(element: Partial<HTMLInputElement>, isCurrent: () => boolean): void {
    this.held.set(element, isCurrent);
  }
}

/** Finds out whether an input is one that wants a point in every locale, as the browser or its options do. */
export class InputKind {
  private readonly isNative = shallowRef(false);
  private isLookedUp = false;

  constructor(private readonly id: string) {}

  get wantsPoint(): boolean {
    return this.isNative.value;
  }

  /** What to bind to the input. Vapor mode calls no such hook, and a component may wrap its input, so the page is searched too. */
  probe(): object {
    if (!this.isLookedUp && typeof document === 'object') void nextTick(() => this.lookUp());
    this.isLookedUp = true;
    return {
      onVnodeBeforeMount: ({ type, props }: VNode) => this.note(props?.type ?? type),
      onInputCapture: (event: unknown) => this.note(elementOf(event)?.type),
    };
  }

  private lookUp(): void {
    const bound = document.getElementById(this.id);
    this.note(Reflect.get(bound?.querySelector('input, select') ?? bound ?? {}, 'type'));
  }

  private note(kind: unknown): void {
    if (typeof kind === 'string' && /^(number|range|radio|select)/.test(kind)) this.isNative.value = true;
  }
}
