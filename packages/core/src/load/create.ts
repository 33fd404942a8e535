import { NO_OPTIONS } from '../issues/call-options';
import { viewOf } from '../schema/view';
import { isRecordLike, type Class, type Members } from '../shared/objects';
import { modelType } from '../types/model';
import { resolveType, type Infer, type TypeSpec } from '../types/spec';
import { mismatch } from '../types/type';
import { fillInstance } from './instance';
import { lenientLoad, Load, type LenientOptions } from './load';
import type { Values } from './values';

export interface CreateOptions extends Omit<LenientOptions, 'source' | 'io'> {
  /** `false` skips all checks, as for a draft. */
  validate?: boolean | undefined;
  /** `false` stores the values without running `set` functions, as for a row that has been through them. */
  hooks?: boolean | undefined;
}

/** Builds a checked instance from property names and runtime values. A plain object may stand for a nested model. */
export function create<const S extends TypeSpec>(
  spec: S,
  values?: NoInfer<Values<Infer<S>>>,
  options: CreateOptions = NO_OPTIONS,
): Infer<S> {
  const type = resolveType(spec);
  const load = options?.validate === false ? lenientLoad(options, 'values') : new Load(options, 'values');
  const input = values === undefined ? {} : values;
  load.copiesRoot = true;
  if (load.lenient) return load.readLeniently(type, input) as Infer<S>;
  const value = load.read(type, input);
  load.assert(type);
  return value as Infer<S>;
}

/** The `create` behind `new Model(values)`, where the instance already exists. */
export function initialize(instance: object, model: Class, values: unknown): void {
  const load = new Load(NO_OPTIONS, 'values');
  if (isRecordLike(values))
    load.guarded(() => fillInstance(viewOf(model, 'own', undefined), values, instance as Members, load, 0));
  else mismatch(modelType(model), values, load);
  load.assert(modelType(model));
}
