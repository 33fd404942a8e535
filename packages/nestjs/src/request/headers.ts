import { schemaOf, type FieldInfo, type TypeSpec } from 'entt-models';
import { isMapped, itemTypeOf, modelsIn, partsOf, withoutNull } from '../models';
import type { HttpRequest } from '../options';

type Headers = HttpRequest['headers'];

/** Commas, but for those in a quoted string. */
const ITEMS = /(?:"(?:\\.|[^"\\])*"|[^,])+/g;

/** Gives a function that turns a request's headers into what a type reads: in its spellings, and with lists split. */
export function headerReaderFor(type: TypeSpec): (headers: Headers) => Headers {
  const changed = modelsIn(type, 'input')
    .flatMap((model) => schemaOf(model).fields)
    .flatMap((field) =>
      field.from.map(([name]) => ({ name: name!, lower: name!.toLowerCase(), isList: isList(field) })),
    )
    .filter(({ name, lower, isList }) => name !== lower || isList);
  return (headers) => {
    const sent = changed.filter(({ lower }) => Object.hasOwn(headers, lower));
    const entries = sent.map(
      ({ name, lower, isList }) => [name, isList ? split(headers[lower]!) : headers[lower]] as const,
    );
    return { ...headers, ...Object.fromEntries(entries) };
  };
}

/** A mapping, JSON text and a list with another separator get the header as it was sent. */
function isList(field: FieldInfo): boolean {
  const { type } = field;
  const { separator = ',' } = withoutNull(type);
  const isJson = partsOf(type).some(({ isJsonText }) => isJsonText);

  const hasItems = !!itemTypeOf(type) || withoutNull(type)['~kind'] === 'tuple';
  return hasItems && separator === ',' && !isJson && !isMapped(field, 'input');
}

/** Node joins a header that was sent twice with a comma too. */
function split(header: string | string[]): string[] {
  return [header]
    .flat()
    .flatMap((text) => text.match(ITEMS) ?? [])
    .map((item) => item.trim())
    .filter(Boolean);
}
