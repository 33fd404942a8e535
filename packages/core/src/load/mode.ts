import { factoryOf } from '../instance/construct';
import type { Call } from '../plan/call';
import { modeFor, type Mode } from '../plan/mode';
import { planFor, valueReader, type Plan, type Step } from '../plan/plan';
import { noteView } from '../schema/view';
import { caches } from '../settings';
import { classOf, isPlain, isRecordLike, type Class, type Members } from '../shared/objects';
import type { Cast } from '../state/state';
import { modelType } from '../types/model';
import { mismatch, type Read, type Source, type Type } from '../types/type';
import { CheckMode } from '../validate/mode';
import { readInstance, type Casting } from './instance';
import { AS_GIVEN, endLenientCall, lenientCall } from './lenient';
import { isPairs, prepare, withJsonText } from './text';

export function interpreted(plan: Plan): Read {
  return (input, call, depth) => readInstance(plan, input as Members, call as Call, depth);
}

/** A kind of load: it makes an instance of each model that it reads. */
export class LoadMode extends CheckMode implements Casting {
  readonly cast: Cast = castAssigned;

  override modelReader(model: Class, exact: boolean): Read {
    const plan = planFor(this, model);
    const { subtypes, version } = plan.schema;
    const family = subtypes && !exact && this.readerOf(subtypes);
    const read = family
      ? (version?.migrating(family, this, subtypes) ?? family)
      : this.wholeReader(plan, this.fieldsReader);
    return (value, call, depth) => {
      if (!isPlain(value) && value instanceof model)
        return this.readGiven(value as Members, call as Call, depth);
      noteView(call as Call, plan.view);
      if (isRecordLike(value)) return read(value, call, depth);
      return mismatch(modelType(model), value, this, call, depth ? undefined : this.hintFor(value));
    };
  }

  /** Makes the interpreter's reader of a plan's fields. */
  protected readonly fieldsReader = interpreted;

  /** The reader of a plan's fields, with what the class asks for before and after them. */
  wholeReader(plan: Plan, fieldsReader: (plan: Plan) => Read): Read {
    const read = factoryOf(plan.schema)?.reader(plan, fieldsReader) ?? fieldsReader(plan);
    return plan.schema.version?.migrating(read, this) ?? read;
  }

  protected override interpret(type: Type): Read {
    return withJsonText(type, this, type.reader(this));
  }

  /** An instance in the input is copied, or else checked and used. */
  private readGiven(instance: Members, call: Call, depth: number): unknown {
    const { instances } = this.settings;
    const model = classOf(instance);
    const isKept = instances === 'keep' || (instances === 'keepNested' && depth > 0);
    if (isKept) return this.held.readerOf(modelType(model))(instance, call, depth);
    const plan = planFor(this, model);
    noteView(call, plan.view);
    return this.wholeReader(plan, interpreted)(instance, call, depth);
  }

  /** Advice on a root that is no object. */
  private hintFor(input: unknown): string | undefined {
    if (isPairs(input)) return `pass source: 'query' or 'form'`;
    if (typeof input !== 'string' || !this.isWire) return undefined;
    if (this.isText) return 'pass URLSearchParams';
    return /^\s*\{/.test(input) ? 'for JSON text, use parseJson' : undefined;
  }
}

export function jsonMode(): LoadMode {
  return (caches.jsonMode ??= modeFor(LoadMode, { source: 'json' })) as LoadMode;
}

export function valuesMode(): LoadMode {
  return (caches.valuesMode ??= modeFor(LoadMode, { source: 'values', instances: 'keepNested' })) as LoadMode;
}

/** Converts what is assigned to a `cast` field: text as a form's would be, and anything else as JSON. */
export function castAssigned(
  type: Type,
  value: unknown,
  source: Source = typeof value === 'string' && !type.is(value) ? 'form' : 'json',
): unknown {
  const mode = jsonMode()
    .with('source', source)
    .with('rules', false)
    .with('lenient', true)
    .with('migrates', false)
    .with('instances', 'keep')
    .with('prefersRuntime', true);
  const call = lenientCall(AS_GIVEN);
  const input = prepare(value, mode, call);
  const result = call.walk(mode.readerOf(type), input);
  endLenientCall(call, mode, type, input);
  return result;
}

/**
 * Makes an instance of values that have been read already, so that no type converts one again. `mode` is the one
 * that they were read in. Unknown keys among them are kept. One that takes the place of an `old` one gets no defaults.
 */
export function assemble(
  model: Class,
  values: Members,
  { settings: { context, rules } }: Mode,
  old: object | undefined,
  call: Call,
  depth: number,
): unknown {
  const mode = valuesMode().with('rules', rules).with('unknownKeys', 'keep').with('defaults', !old);
  const inContext = planFor(mode.with('context', context), model);
  const steps = planFor(mode, model).steps.map((any): Step => {
    const step = inContext.steps.find(({ field }) => field === any.field);
    // A field outside the context keeps what it has, unchecked.
    return step
      ? { ...step, read: valueReader(step, step.mode.held) }
      : { ...any, optional: true, rules: [], read: (value) => value };
  });
  const plan = { ...inContext, steps };
  return (factoryOf(plan.schema)?.reader(plan, interpreted) ?? interpreted(plan))(values, call, depth);
}
