import { assertOptions } from '../issues/call-options';
import { defining } from '../issues/errors';
import { isProvider } from '../rules/providers';
import { isPlain, toList } from '../shared/objects';
import { isModelClass } from '../types/model';
import { toType } from '../types/spec';
import { isType } from '../types/type';
import type { Mapping, PropDefinition, Props } from './options';
import { type Declaration, declareField, type FieldRecord } from './registry';

/** Writes `static props`, or those of `defineModel`, as decorators would. */
export function declareProps(declaration: Declaration, modelName: string, props: Props): Declaration {
  // With symbols, so that one is refused and not skipped.
  for (const name of Reflect.ownKeys({ ...props })) {
    const record = defining(`${modelName}.${String(name)}`, () => recordOfProp(props[name as string]));
    declareField(declaration, `${modelName}.`, name, record);
  }
  return declaration;
}

function recordOfProp(prop: unknown): FieldRecord {
  if (!isModelClass(prop) && isProvider(prop)) return { rules: [prop] };
  if (!isPlain(prop) || isType(prop)) return { type: toType(prop) };
  const { type, rules, from, to, ...options } = prop as PropDefinition;
  const [fromPath, fromMap] = pathAndMap<string | readonly string[]>(from);
  const [toPath, toMap] = pathAndMap<string>(to);
  return {
    ...options,
    type: 'type' in prop ? toType(type) : undefined,
    rules: toList(rules),
    from: fromPath === undefined ? undefined : toList(fromPath),
    fromMap,
    to: toPath,
    toMap,
  };
}

function pathAndMap<P>(location: P | { path: P; map: Mapping } | undefined): [P | undefined, Mapping?] {
  if (!isPlain(location)) return [location];
  assertOptions(location, /^(path|map)$/);
  return [location.path, location.map];
}
