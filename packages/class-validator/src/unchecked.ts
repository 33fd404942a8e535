import {
  isModel,
  nullable,
  schemaOf,
  Unknown,
  type SerializeOptions,
  type Type,
  type TypeSpec,
} from 'entt-models';
import { marked, typeOriginOf } from './origins';
import type { Class, Loose } from './shared';
import { subtypeOf, type Read } from './types';

type Writer = Parameters<NonNullable<Type['write']>>[1] & { readonly options: SerializeOptions };

/** Makes instances of a model, or lists of them, as far as the input allows, and refuses nothing: `@Type` without `@ValidateNested`. */
export function unchecked(spec: TypeSpec): Type {
  // The core replaces a lazy part in this list with its target.
  const parts = nullable(spec).parts!;
  const type: Type = {
    '~kind': 'codec',
    expected: 'any value',
    parts,
    is: () => true,
    reader(mode) {
      if (mode.source === 'held') return (value) => value;
      const read = mode.with('rules', false).readerOf(parts[0]!);
      const readLeniently: Read = (value, call, depth) => {
        if (Array.isArray(value))
          return call.enter(depth) ? value.map((item) => readLeniently(item, call, depth + 1)) : value;
        const attempt = call.attempt(() => read(value, call, depth), true);
        return attempt.overflowed || attempt.cannotKeep ? call.adopt(attempt) : attempt.value;
      };
      return readLeniently;
    },
    write: (value, writer, depth) => writeUnchecked(type, value, writer as Writer, depth),
    describe(describer) {
      const one = describer.type(parts[0]!);
      return { anyOf: [one, { type: 'array', items: one }] };
    },
  };
  return marked(type, { unchecked: parts[0]! });
}

/** Whatever the field holds is written by its model, so what that hides stays hidden. Other keys go out as they are. */
function writeUnchecked(type: Type, value: Loose, writer: Writer, depth: number): unknown {
  if (Array.isArray(value)) return value.map((item, index) => writer.part(type, item, index, depth));
  const [target] = type.parts!;
  const { base, discriminator } = typeOriginOf(target!) ?? {};
  const model = base ? subtypeOf(value, base, discriminator!) : (target!.model as Class | undefined);
  if (!model || typeof value !== 'object') return writer.untyped(value, depth);
  const isClosed = !!writer.options.as || !!(model as Loose)['~options']?.excludeAll;
  // A subclass hides what its parent does, and may add fields.
  if (value.constructor === model || (value instanceof model && !isClosed))
    return writer.untyped(value, depth);
  const row = isModel(value) ? shownOf(value, model, writer, depth) : dataOf(value, writer);
  if (!row) return writer.untyped(value, depth);
  const others = Object.entries(row).filter(([key]) => !declares(model, key));
  return {
    ...(!isClosed && writer.entries(Unknown, others, depth)),
    ...(writer.model(model, row, depth) as object),
  };
}

function declares(model: Class, key: string): boolean {
  return schemaOf(model).fields.some(({ name }) => name === key);
}

/** The fields that an instance of another class shows. Those that the model does not declare are written already. */
function shownOf(instance: Loose, model: Class, writer: Writer, depth: number): object {
  const written: Loose = writer.untyped(instance, depth);
  const shown = schemaOf(instance.constructor as Class).fields.filter(({ to }) => to[0]! in written);
  return Object.fromEntries(
    shown.map(({ name, to: [key] }) =>
      declares(model, name) ? [name, instance[name]] : [key, written[key!]],
    ),
  );
}

/** The data of an object that is no model, without what its own class or an adapter leaves out. */
function dataOf(value: Loose, { options: { replace } }: Writer): object | undefined {
  const isRow = (each: Loose): boolean =>
    Object.prototype.toString.call(each) === '[object Object]' &&
    !isModel(each) &&
    typeof each.then !== 'function';
  const shown: Loose = isRow(value) && replace ? replace(value) : value;
  const data: Loose = isRow(shown) && typeof shown.toJSON === 'function' ? shown.toJSON() : shown;
  return isRow(data) ? data : undefined;
}
