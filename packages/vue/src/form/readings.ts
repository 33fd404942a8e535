import { clone, equals, forForms, schemaOf } from 'entt-models';
import { computed, shallowReactive } from 'vue';
import { isInstance } from '../model-class';
import { isConstructed } from './kinds';
import { childrenOf, isObject, type Path } from './paths';

/** What a rule is given. */
export type Subject = readonly [instance: object, value: unknown];

/** Takes from a subject the part of it that was read. */
export type Look = (subject: Subject) => unknown;

export const AT_VALUE: Look = lookAt([1]);

/**
 * What an async rule has read. Vue cannot tell, since it stops tracking at the first `await`. So the rule gets a copy,
 * which later edits do not reach, and whose fields report each read.
 */
export class Readings {
  private readonly seen = shallowReactive(new Map<Look, unknown>());
  private readonly holds = computed(() =>
    [...this.seen].every(([look, seen]) => equals(look(this.live), seen)),
  );

  constructor(
    private readonly live: Subject,
    looks: Iterable<Look>,
  ) {
    for (const look of looks) this.seen.set(look, clone(look(live)));
  }

  get looks(): Look[] {
    return [...this.seen.keys()];
  }

  /** The draft still has all that was read. */
  get isCurrent(): boolean {
    return this.holds.value;
  }

  /** Something that was read had no value. */
  get hasGap(): boolean {
    return [...this.seen.values()].some((seen) => seen == null);
  }

  /** Starts afresh, with a copy for the rule. */
  copy(): Subject {
    const copy = clone(this.live);
    const spied = new Set<object>();
    const note = (path: Path, value: unknown): void => {
      this.seen.set(lookAt(path), clone(outlineOf(value)));
      spyInside(path, value);
    };
    const spyInside = (path: Path, value: unknown): void => {
      if (!isObject(value) || spied.has(value) || (isInstance(value) && !isOutlined(value))) return;
      spied.add(value);
      if (isInstance(value)) spyOn(value, (name, held) => note([...path, name], held));
      else for (const [key, item] of childrenOf(value)) spyInside([...path, key], item);
    };
    this.seen.clear();
    note([1], copy[1]);
    // A value object has no fields to listen at, so all of it counts as read.
    note([0], copy[0]);
    return copy;
  }
}

function lookAt(path: Path): Look {
  return (subject) => outlineOf(path.reduce<unknown>(forForms.childAt, subject));
}

function isOutlined(instance: object): boolean {
  return !isConstructed(instance) && Object.isExtensible(instance);
}

/** What reading a value shows, with the instances in it left closed: their own fields report when they are read. */
function outlineOf(value: unknown, open: readonly unknown[] = []): unknown {
  if (isInstance(value)) return isOutlined(value) ? value.constructor : value;
  const children = open.includes(value) ? [] : childrenOf(value);
  return children.length ? children.map(([key, item]) => [key, outlineOf(item, [...open, value])]) : value;
}

/** Reports the first read of each field. */
function spyOn(instance: object, onRead: (name: string, value: unknown) => void): void {
  for (const { name, computed: isComputed } of schemaOf(instance).fields) {
    if (isComputed) continue;
    const value = forForms.childAt(instance, name);
    const own = Object.getOwnPropertyDescriptor(instance, name);
    const restore = (): unknown =>
      own ? Reflect.defineProperty(instance, name, own) : Reflect.deleteProperty(instance, name);
    Reflect.defineProperty(instance, name, {
      configurable: true,
      enumerable: !!own?.enumerable,
      get(): unknown {
        restore();
        const shown: unknown = Reflect.get(instance, name);
        onRead(name, value);
        return shown;
      },
      set(next: unknown) {
        restore();
        Reflect.set(instance, name, next);
      },
    });
  }
}
