import { NO_OPTIONS } from '../issues/call-options';
import { beginCall, Call } from '../plan/call';
import { planFor } from '../plan/plan';
import { rootReader } from '../plan/root';
import { type Class, isRecordLike, type Members } from '../shared/objects';
import { modelType } from '../types/model';
import { type Infer, resolveType, type TypeSpec } from '../types/spec';
import { mismatch } from '../types/type';
import type { NewArguments, Values } from '../typing/values';
import { fillInstance } from './instance';
import { lenientCall, readLeniently } from './lenient-call';
import { valuesMode } from './mode';
import { lenientMode, type LenientOptions, loadMode, loadOptions } from './options';

export interface CreateOptions extends Omit<LenientOptions, 'source' | 'io'> {
  /** `false` skips all checks, as for a draft. */
  validate?: boolean | undefined;
  /** `false` stores the values without running `set` functions, as for a row that has been through them. */
  hooks?: boolean | undefined;
}

/** A draft may lack any field. */
export type DraftOptions = CreateOptions & { validate: false };

export const CREATE_OPTIONS = /* @__PURE__ */ loadOptions('|validate|hooks');

/** Builds a checked instance from property names and runtime values. A plain object may stand for a nested model. */
export function create<const S extends TypeSpec>(
  spec: S,
  values: NoInfer<Values<Infer<S>>> | undefined,
  options: DraftOptions,
): Infer<S>;
export function create<const S extends TypeSpec>(
  spec: S,
  ...args: NewArguments<Infer<S>, CreateOptions>
): Infer<S>;
export function create<const S extends TypeSpec>(
  spec: S,
  values?: unknown,
  options: CreateOptions = NO_OPTIONS,
): Infer<S> {
  const input = values === undefined ? {} : values;
  const base = options?.hooks === false ? valuesMode().with('hooks', false) : valuesMode();
  if (options?.validate === false) {
    return readLeniently(
      resolveType(spec),
      input,
      lenientMode(options, CREATE_OPTIONS, base),
      lenientCall(options),
    ) as Infer<S>;
  }
  const read = rootReader(spec, loadMode(options, CREATE_OPTIONS, base));
  const call = beginCall(options);
  const value = call.walk(read, input);
  if (!call.release()) call.assert(resolveType(spec));
  return value as Infer<S>;
}

/** The `create` behind `new Model(values)`, where the instance already exists. */
export function initialize(instance: object, model: Class, values: unknown): void {
  const call = new Call();
  const mode = valuesMode();
  if (isRecordLike(values))
    call.walk(() => fillInstance(planFor(mode, model), values, instance as Members, call, 0), values);
  else mismatch(modelType(model), values, mode, call);
  call.assert(modelType(model));
}
