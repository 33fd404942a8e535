import { DefinitionError, safeParse, schemaOf, type Type } from 'entt-models';
import { isInstance } from '../model-class';
import { partAt } from './fitting';
import { hasJsonText, itemType, withoutNull } from './kinds';
import { childOf, childrenOf, valueAt, type Path } from './paths';

/** The places in a body that a server reads as JSON text. `wire` is what the body has for `value`, at `path`. */
export function jsonPlacesIn(declared: Type, value: unknown, wire: unknown, path: Path = []): Path[] {
  const type = withoutNull(declared);
  const { '~kind': kind, parts = [] } = type;
  if (wire === undefined) return [];
  if (type.isJsonText) return wire !== null || readsNull(declared) ? [path] : [];
  if (value == null) return [];
  // A codec may give a plain object for a model, in which the places are not known.
  if (!type.is(value)) {
    if (hasJsonText(type)) throw notJsonText(path, 'it is not of its declared type');
    return [];
  }
  if (kind === 'codec') return jsonPlacesIn(parts[0]!, type.encode!(value), wire, path);

  if (kind === 'union') {
    const index = parts.findIndex((part) => part.is(value));
    const places = jsonPlacesIn(parts[index]!, value, wire, path);
    const isText = places.some((place) => place.length === path.length);
    if (isText && parts.slice(0, index).some((part) => part.is('')))
      throw notJsonText(path, 'an earlier option of its union would take the text');
    return places;
  }

  if (kind === 'model' && isInstance(value)) {
    const stored = schemaOf(value).fields.filter(({ computed }) => !computed);
    return stored.flatMap(({ name, type, from, options }) => {
      const [sent, place] = [valueAt(wire, from[0]!), [...path, ...from[0]!]];
      // The mapping of `@from` is not among the public options.
      const isMapped = typeof options.deserialize === 'function' || !!Reflect.get(options, 'fromMap');
      if (isMapped && sent != null && hasJsonText(type))
        throw notJsonText(place, 'its mapping would be given the text');
      return isMapped ? [] : jsonPlacesIn(type, childOf(value, name), sent, place);
    });
  }

  return (parts.length ? childrenOf(value) : []).flatMap(([key, item]) =>
    jsonPlacesIn(itemType(type, key) ?? partAt(type, +key), item, childOf(wire, key), [...path, key]),
  );
}

/** `jsonText(nullable(T))` does, and `nullable(jsonText(T))` looks the same but does not. */
function readsNull(type: Type): boolean {
  return safeParse(type, 'null', { source: 'form', skipAsync: true }).ok;
}

export function notJsonText(path: Path, reason: string): DefinitionError {
  return new DefinitionError(`FormData cannot send "${path.join('.')}" as JSON text: ${reason}`);
}
