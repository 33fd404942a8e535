import { create, schemaOf, type FieldInfo, type Type } from 'entt-models';
import { itemTypeOf, modelsOf, withoutNull } from '../models';
import type { ProtoField } from '../peers/grpc';
import { writeModels } from '../response/write-models';
import { isObject, isPlain, remember, type Class, type Members } from '../shared';

// A value is converted only where the type would refuse it as it is, so any options of the loader will do.

/** Nothing that is nested deeper passes the library's limits. */
const MAX_DEPTH = 1000;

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
  if (proto.kind === 'enum') return proto.names!.get(value) ?? value;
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
      const [key, deeper] = field.from[0]!;
      const own = proto.fields?.get(key!);
      if (!own || deeper) continue;
      const given = message[key!];
      if (given != null) input[key!] = fromProto(field.type, own, given, isPatch, depth + 1);
      // With `defaults: true`, the loader gives null for a message that was not sent.
      else if (isPatch || !field.nullable) delete input[key!];
      const zero = given === undefined && !isPatch && models.length === 1 ? zeroOf(own) : undefined;
      if (zero !== undefined && isRequired(model, field))
        input[key!] = fromProto(field.type, own, zero, false, depth + 1);
    }
  }
  return input;
}

/** What the wire leaves out. Empty text is not here: in a field that is required, it is missing. */
function zeroOf({ kind, holds, isImplicit }: ProtoField): unknown {
  if (holds !== 'one') return holds === 'list' ? [] : {};
  return isImplicit ? ({ long: '0', number: 0, enum: 0, boolean: false } as Members)[kind] : undefined;
}

const blanks = new WeakMap<Class, Members>();

/** Only an instance shows a field's initializer. */
function isRequired(model: Class, { name, optional, computed, options }: FieldInfo): boolean {
  if (optional || computed || options.deserialize === false) return false;
  if (schemaOf(model).hasConstruct) return options.default === undefined;
  return remember(blanks, model, () => create(model, {}, { validate: false }) as Members)[name] === undefined;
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

/** A reply as the encoder takes it. One that a handler wrote to its call by hand may still hold models. */
export function toProto(reply: unknown, proto: ProtoField): unknown {
  return withTimestamps(writeModels(reply), proto);
}

function withTimestamps(value: unknown, proto: ProtoField | undefined): unknown {
  if (!proto?.fields || value == null) return value;
  if (proto.holds !== 'one')
    return mapItems(value, (item) => withTimestamps(item, { ...proto, holds: 'one' }));
  if (proto.kind === 'timestamp')
    return typeof value === 'string' || value instanceof Date ? timestampOf(value) : value;
  if (!isObject(value)) return value;
  const changed = [...proto.fields].flatMap(([name, field]) => {
    const item = field.fields && withTimestamps(value[name], field);
    return item === undefined || item === value[name] ? [] : [[name, { value: item }] as const];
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
