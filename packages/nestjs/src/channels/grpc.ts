import { schemaOf, type Type } from 'entt-models';
import { itemTypeOf, MAX_DEPTH, modelsOf, requiredFieldsOf, withoutNull } from '../models';
import type { ProtoField } from '../peers/grpc';
import type { Write } from '../response/settle';
import { writeModels } from '../response/write-models';
import { isObject, isPlain, type Class, type Members } from '../shared';

// A value is converted only where the type would refuse it as it is, so any options of the loader will do.

/** The JSON input that a decoded value stands for. */
export function fromProto(
  declared: Type,
  proto: ProtoField | undefined,
  value: unknown,
  isPatch: boolean,
  depth = 0,
): unknown {
  const type = withoutNull(declared);
  if (!proto || value == null || depth > MAX_DEPTH) return value;
  if (proto.holds !== 'one') {
    const item = itemTypeOf(type) ?? type.parts?.at(-1);
    const one: ProtoField = { ...proto, holds: 'one' };
    return item ? mapItems(value, (each) => fromProto(item, one, each, false, depth + 1)) : value;
  }
  const models = modelsOf(type);
  if (models.length) return isPlain(value) ? fromMessage(models, proto, value, isPatch, depth) : value;
  if (type.is(value)) return value;
  if (proto.kind === 'enum')
    return proto.names!.get(value) ?? [...proto.names!].find(([, name]) => name === value)?.[0] ?? value;
  if (proto.kind === 'timestamp') return dateOf(value as Members);
  if (proto.kind !== 'long' || typeof value === 'number') return value;
  const digits = String(value);
  return Number.isSafeInteger(+digits) && !type.is(digits) && !type.is(BigInt(0)) ? +digits : digits;
}

function fromMessage(
  models: Class[],
  proto: ProtoField,
  message: Members,
  isPatch: boolean,
  depth: number,
): Members {
  const input = { ...message };
  for (const model of models) {
    for (const field of schemaOf(model).fields) {
      const [key, deeper] = field.from[0] as [string, string?];
      const name = proto.fields && !deeper ? spellingIn(proto.fields, key) : undefined;
      if (name === undefined) continue;
      const own = proto.fields!.get(name)!;
      const isRequired =
        models.length === 1 && requiredFieldsOf(model).some((each) => each.name === field.name);
      const value = isPatch
        ? changeOf(own, message[name])
        : valueOf(own, message[name], field.nullable, isRequired);
      delete input[name];
      if (value !== undefined) input[key] = fromProto(field.type, own, value, isPatch, depth + 1);
    }
  }
  return input;
}

/** Unless it has `keepCase`, the loader spells the `item_count` of a `.proto` file `itemCount`. A model may use either. */
function spellingIn(fields: ReadonlyMap<string, ProtoField>, key: string): string | undefined {
  if (fields.has(key)) return key;
  const camel = key.replace(/(?<=.)_([a-z])/g, (_match, letter: string) => letter.toUpperCase());
  const snake = key.replace(/(?<=.)[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
  return [camel, snake].find((name) => fields.has(name));
}

/** With `defaults: true`, the loader gives null for a message that was not sent. */
function valueOf(proto: ProtoField, given: unknown, isNullable: boolean, isRequired: boolean): unknown {
  if (given === null) return isNullable ? null : undefined;
  return given === undefined && isRequired ? zeroOf(proto) : given;
}

/** What the loader may have made up is no change. */
function changeOf(proto: ProtoField, given: unknown): unknown {
  return given == null || (proto.isFilled && isZero(proto, given)) ? undefined : given;
}

function isZero({ kind, holds, fields, names }: ProtoField, value: unknown): boolean {
  if (holds !== 'one') return !Object.keys(value as object).length;
  if (fields) return false;
  if (kind === 'long') return String(value) === '0';
  return !value || value === names?.get(0) || (value as Uint8Array).length === 0;
}

/** What the wire leaves out. Empty text is not here: in a field that is required, it is missing. */
function zeroOf({ kind, holds, isImplicit }: ProtoField): unknown {
  if (holds !== 'one') return holds === 'list' ? [] : {};
  return isImplicit ? ({ long: '0', number: 0, enum: 0, boolean: false } as Members)[kind] : undefined;
}

function dateOf({ seconds = 0, nanos = 0 }: Members): Date {
  return new Date(Number(String(seconds)) * 1000 + Math.floor((nanos as number) / 1e6));
}

function mapItems(holder: unknown, convert: (item: unknown) => unknown): unknown {
  if (Array.isArray(holder)) return holder.map(convert);
  return isPlain(holder)
    ? Object.fromEntries(Object.entries(holder).map(([key, item]) => [key, convert(item)]))
    : holder;
}

const written = new WeakSet<object>();

/** Notes a reply that models have written, and which therefore goes by their wire names. */
export function notingModels(write: Write): Write {
  return (result) => {
    const reply = write(result);
    if (reply !== result && isObject(reply)) written.add(reply);
    return reply;
  };
}

/** A reply as the encoder takes it. One that a handler wrote to its call by hand may still hold models. */
export function toProto(reply: unknown, proto: ProtoField): unknown {
  const data = notingModels(writeModels)(reply);
  return forEncoder(data, proto, written.has(data as object));
}

function forEncoder(value: unknown, proto: ProtoField, respells: boolean): unknown {
  const { fields, holds, kind } = proto;
  if (!fields || value == null) return value;
  if (holds !== 'one')
    return mapItems(value, (item) => forEncoder(item, { ...proto, holds: 'one' }, respells));
  if (kind === 'timestamp')
    return typeof value === 'string' || value instanceof Date ? timestampOf(value) : value;
  if (!isObject(value)) return value;
  const keys = new Map(respells ? Object.keys(value).map((key) => [spellingIn(fields, key), key]) : []);
  const changed = [...fields].flatMap(([name, field]) => {
    const item = forEncoder(value[name] ?? value[keys.get(name) ?? name], field, respells);
    return item === value[name] ? [] : [[name, { value: item }] as const];
  });
  // The encoder reads by name, so the getters of a class go on working.
  return changed.length ? Object.create(value, Object.fromEntries(changed)) : value;
}

function timestampOf(value: string | Date): unknown {
  const time = new Date(value).getTime();
  const seconds = Math.floor(time / 1000);
  // Anything else is left for the encoder to refuse.
  return Number.isNaN(time) ? String(value) : { seconds, nanos: (time - seconds * 1000) * 1e6 };
}
