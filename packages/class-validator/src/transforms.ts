import { forAdapters, Serializable } from 'entt-models';
import { notesOf, type Step as AnyStep, type Ways } from './origins';
import type { FieldRecord, Loose } from './shared';

export type Scalar = StringConstructor | NumberConstructor | BooleanConstructor | DateConstructor;

/** A function written for `@Transform`. On the way in, its argument has only `value`, `key` and `obj[key]`. */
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
  return Object.assign(({ value }: Loose) => convert(value), { by });
}

/** A step that class-transformer does not run when it writes an instance out. */
export function toClassOnly(step: Step): Step {
  return Object.assign((params: unknown) => step(params), { options: { toClassOnly: true } });
}

/** A step that runs when an instance is written out, and not on input. */
export function toPlainOnly(step: Step): Step {
  return Object.assign((params: unknown) => step(params), { options: { toPlainOnly: true } });
}

/** A step that runs on input, and again when an instance is written out. */
export function bothWays(step: Step): Step {
  return Object.assign((params: unknown) => step(params), { isBoth: true });
}

function recordAt(prototype: object, name: string): FieldRecord {
  Serializable()(prototype, name);
  return forAdapters.declarationOf(prototype.constructor).fields.get(name)!;
}

/** Gives a field the mappings that run some steps. */
export function mapBy(record: FieldRecord, key: string, steps: readonly AnyStep[]): void {
  const ofInput = steps.filter(({ options }) => !options?.toPlainOnly);
  const ofOutput = steps.filter(({ options, isBoth }) => isBoth ?? options?.toPlainOnly);

  if (ofInput.length)
    record.fromMap = (input) =>
      ofInput.reduce((value, step) => step({ value, key, obj: { [key]: input }, type: 0 }), input);
  if (ofOutput.length)
    record.toMap = (held, obj) => ofOutput.reduce((value, step) => step({ value, key, obj, type: 1 }), held);
}

/** Passes a value that was sent through functions written for `@Transform`, in order, before its type is checked. */
export function Transformed(...steps: Step[]): Decorator {
  return (prototype, name) => {
    const record = recordAt(prototype, name);
    notesOf(record).steps = steps;
    mapBy(record, name, steps);
  };
}

/** `Transformed`, which also gives an absent field what the steps make of undefined, as `@Expose()` did. */
export function TransformedAlways(...steps: Step[]): Decorator {
  return (prototype, name) => {
    Transformed(...steps)(prototype, name);
    const record = recordAt(prototype, name);
    notesOf(record).exposure ??= {};
    record.default = whenAbsent(record.fromMap);
  };
}

/** What a mapping makes of undefined, as the default of a field. */
export function whenAbsent(map: FieldRecord['fromMap']): () => unknown {
  return () => {
    try {
      return map?.(undefined, {});
    } catch {
      // A default is made for every instance, also for one whose input has the field.
      return undefined;
    }
  };
}

/** `@Expose()`: the field stays open under the options `excludeExtraneousValues` and `excludeAll` of its class. */
export function Exposed(ways: Ways = {}): Decorator {
  return (prototype, name) => void (notesOf(recordAt(prototype, name)).exposure = ways);
}
