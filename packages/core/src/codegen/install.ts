import { accessorOf, hasHooks } from '../instance/accessors';
import { printValues } from '../instance/install';
import type { Schema } from '../schema/schema';
import { config } from '../settings';
import { hide, type Members } from '../shared/objects';
import { newState, STATE, type State } from '../state/state';
import { HOT, literal, Program } from './program';

/** Gives a new instance its accessors. Gives undefined, and has had no effect, if the instance is not as usual. */
type Install = (instance: object) => State | undefined;

/** For each model with accessors: its code, false if it can have none, or else how often it has been asked for. */
const installs = /* @__PURE__ */ new WeakMap<Schema, Install | false | number>();

export function install(instance: object, schema: Schema): State | undefined {
  if (!config.codegen) return undefined;
  let code = installs.get(schema) ?? 0;
  if (typeof code === 'number') {
    code = code < HOT && config.codegen !== true ? code + 1 : (generateInstall(schema, instance) ?? false);
    installs.set(schema, code);
  }
  return typeof code === 'function' ? code(instance) : undefined;
}

/**
 * Code that does what `installAccessors` does, for instances that have the same keys as this one. One instance of a
 * class shows for all that those are ordinary properties.
 */
function generateInstall(schema: Schema, sample: object): Install | undefined {
  const keys = Object.keys(sample);
  const isOrdinary = (key: string): boolean => {
    const { writable, configurable } = Object.getOwnPropertyDescriptor(sample, key)!;
    return !!(writable && configurable) && !(key in (schema.model.prototype as Members));
  };
  const isSimple = schema.live.every(({ name, options }) => keys.includes(name) && !options.reject);
  if (!isSimple || !keys.every(isOrdinary) || !Object.isExtensible(sample)) return undefined;

  const program = new Program();
  const fields = keys.map((key) => schema.live.find(({ name }) => name === key));
  const moved = keys
    .map((key, index) => ({ key: literal(key), field: fields[index], value: `v${index}` }))
    .slice(fields.findIndex(Boolean));
  const reads = moved.map(({ key, field, value }) => {
    // A `set` function has to run on a default.
    const runsHooks = field && hasHooks(schema, field) && (field.isTyped ? `${value}!==undefined` : 'true');
    return `const ${value}=instance[${key}];${runsHooks ? `if(${runsHooks})return;` : ''}`;
  });
  const deletes = moved.map(({ key }) => `delete instance[${key}];`).reverse();
  const stores = moved.map(({ key, field, value }) =>
    field
      ? `state.values[${key}]=${value};Object.defineProperty(instance,${key},${program.name(accessorOf(schema, field))});`
      : `instance[${key}]=${value};`,
  );
  return program.build(`function generatedInstall(instance){
    let index=0;
    for(const key in instance)if(key!==${program.name(keys)}[index++])return;
    if(index!==${keys.length}||instance[${program.name(STATE)}]!==undefined||instance.__v_raw!==undefined)return;
    ${reads.join('')}
    const state=${program.name(newState)}(instance);
    ${deletes.join('')}${stores.join('')}
    ${program.name(hide)}(instance,${program.name(STATE)},state);
    ${program.name(printValues)}(instance);
    return state}`);
}
