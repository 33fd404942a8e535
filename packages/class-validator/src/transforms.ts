import { Property, Serializable } from 'entt-models';
import type { Loose } from './shared';

export type Scalar = StringConstructor | NumberConstructor | BooleanConstructor | DateConstructor;

/** A function written for `@Transform`. Of its argument, only `value`, `key` and `obj[key]` are there. */
type Step = (params: Loose) => unknown;

type Decorator = (prototype: object, name: string) => void;

/** A step that converts as `@Type(() => Number)` does: each item of a list, and neither null nor undefined. */
export function typed(by: Scalar): Step {
  const convert = (value: Loose): unknown => {
    if (Array.isArray(value)) return value.map(convert);
    if (value == null) return value;
    try {
      return by === Date ? new Date(value) : by(value);
    } catch {
      // An object that has no text or number is left for the type to refuse.
      return value;
    }
  };
  return ({ value }) => convert(value);
}

function mappingOf(steps: readonly Step[], key: string): (value: unknown) => unknown {
  return (input) => steps.reduce((value, step) => step({ value, key, obj: { [key]: input } }), input);
}

/** Passes a value that was sent through functions written for `@Transform`, in order, before its type is checked. */
export function Transformed(...steps: Step[]): Decorator {
  return (prototype, name) => Serializable({ deserialize: mappingOf(steps, name) })(prototype, name);
}

/** `Transformed`, which also gives an absent field what the steps make of undefined, as `@Expose()` did. */
export function TransformedAlways(...steps: Step[]): Decorator {
  return (prototype, name) => {
    const map = mappingOf(steps, name);
    const whenAbsent = (): unknown => {
      try {
        return map(undefined);
      } catch {
        // A default is made for every instance, also for one whose input has the field.
        return undefined;
      }
    };
    Transformed(...steps)(prototype, name);
    Property({ default: whenAbsent })(prototype, name);
  };
}
