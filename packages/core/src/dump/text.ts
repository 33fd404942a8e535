import { childAt, childrenOf } from '../compare/contents';
import { misuse } from '../issues/errors';
import type { Key } from '../issues/issue';
import { cast, safeParse } from '../load/parse';
import type { Field } from '../schema/field';
import { modelsFrom, modelsIn } from '../schema/related';
import { type View, viewOf } from '../schema/view';
import { classOf, dig, entriesOf, isBlankText, isObject, member, type Members } from '../shared/objects';
import { storedValue } from '../state/storage';
import { isModelInstance, isModelType, modelType } from '../types/model';
import { withoutNull } from '../types/nullable';
import { partsOf } from '../types/spec';
import { isKind, type Type } from '../types/type';
import { typeAt } from '../types/unknown';
import { serialize } from './serialize';

// A query and a form send a body as names with text, such as `lines[0][price]=2`. `load/text.ts` reads that back.

type Path = readonly Key[];

/** What carries the text, and what it does in its own way. `declared` is the type that will read the place. */
export interface Medium {
  readonly name: string;
  omits?(field: Field, instance: object, declared: Type): boolean;
  /** These two give what to send for a model and for a list, whose parts have been seen to. */
  model?(wire: Members, view: View, path: Path): unknown;
  list?(items: unknown[], type: Type, declared: Type): unknown;
}

interface Place {
  readonly medium: Medium;
  readonly path: Path;
  readonly context: string | undefined;
  readonly declared: Type;
}

/** Wire data with JSON text in each place that is read as such. `wire` is the input form of `value`, and is not changed. */
export function textFor(value: unknown, wire: unknown, place: Place, own = place.declared): unknown {
  const { medium, path, declared } = place;
  const type = withoutNull(own);
  const parts = type.parts!;
  if (wire === undefined) return wire;
  if (type.isJsonText) {
    if (fileIn(wire)) notJsonText(place, 'it holds a file');
    return wire !== null || readsNull(own) ? JSON.stringify(wire) : wire;
  }
  if (value == null) return wire;
  // A codec may give a plain object for a model, in which the places are not known.
  if (!type.is(value)) return hasJsonText(type) ? notJsonText(place, 'it is not of its declared type') : wire;
  if (isKind(type, 'codec')) return textFor(type.encode!(value), wire, place, parts[0]);
  if (isModelType(type))
    return isModelInstance(value) && isObject(wire) ? fieldsFor(value, wire, place) : wire;

  if (isKind(type, 'union')) {
    const index = parts.findIndex((part) => part.is(value));
    const text = textFor(value, wire, place, parts[index]);
    const isJsonText = typeof text === 'string' && text === JSON.stringify(wire);
    if (isJsonText && parts.slice(0, index).some((part) => part.is('')))
      notJsonText(place, 'an earlier option of its union would take the text');
    return text;
  }

  const entries = type.parts && entriesOf(wire);
  if (!entries) return wire;
  const held = new Map(entriesOf(value));
  const items = entries.map(([key, item]) => {
    const declared = typeAt(type, key);
    return declared ? textFor(held.get(key), item, { ...place, path: [...path, key], declared }) : item;
  });
  if (Array.isArray(wire)) return medium.list?.(items, type, declared) ?? items;
  return Object.fromEntries(entries.map(([key], index) => [key, items[index]]));
}

function fieldsFor(instance: object, wire: Members, { medium, path, context, declared }: Place): unknown {
  const view = viewOf(classOf(instance), 'input', context);
  let result = wire;
  for (const { field, paths, decode, nested } of view.stored) {
    const sent = dig(wire, paths[0]!);
    const place = { medium, path: [...path, ...paths[0]!], context: nested || context, declared: field.type };
    let text = sent;
    if (medium.omits?.(field, instance, declared)) text = undefined;
    else if (!decode) text = textFor(storedValue(instance, field), sent, place);
    else if (sent != null && hasJsonText(field.type))
      notJsonText(place, 'its mapping would be given the text');
    if (text !== sent) result = withValue(result, paths[0]!, text);
  }
  return medium.model ? medium.model(result, view, path) : result;
}

/** A copy of wire data, with a value at a path. */
export function withValue(holder: unknown, [key, ...rest]: readonly string[], value: unknown): Members {
  return {
    ...(holder as Members),
    [key!]: rest.length ? withValue(member(holder, key!), rest, value) : value,
  };
}

/** Whether the type, or one at any depth inside it, is read from JSON text. */
export function hasJsonText(type: Type): boolean {
  const inner = [...modelsFrom(modelsIn(type))].flatMap(({ fields }) => fields.map((field) => field.type));
  return [type, ...inner].flatMap(partsOf).some(({ isJsonText }) => isJsonText);
}

/** `jsonText(nullable(T))` does, and `nullable(jsonText(T))` looks the same but does not. */
function readsNull(type: Type): boolean {
  return safeParse(type, 'null', { source: 'form', skipAsync: true }).ok;
}

function notJsonText({ medium, path }: Place, reason: string): never {
  misuse(`${medium.name} cannot send "${path.join('.')}" as JSON text: ${reason}`);
}

/** Each value of wire data that has no parts. An empty list or object is one, and so is what `isWhole` names. */
export function leavesOf(
  wire: unknown,
  isWhole?: (wire: unknown) => boolean,
  path: Path = [],
): [Path, unknown][] {
  const children = isObject(wire) && !isWhole?.(wire) ? childrenOf(wire) : [];
  return children.length
    ? children.flatMap(([key, child]) => leavesOf(child, isWhole, [...path, key]))
    : [[path, wire]];
}

export function nameOf(path: Path, medium: Medium): string {
  const [first, ...rest] = path;
  if (rest.some((key) => key === '' || /[[\]]/.test(String(key))))
    misuse(`${medium.name} cannot spell the key of "${path.join('.')}": send it as JSON`);
  return first + rest.map((key) => `[${key}]`).join('');
}

export function textOf(leaf: unknown): string {
  return String(isObject(leaf) ? JSON.parse(JSON.stringify(leaf)) : leaf);
}

function isFile(value: unknown): value is Blob {
  return typeof Blob === 'function' && value instanceof Blob;
}

/** Where wire data has its first file. */
export function fileIn(wire: unknown): Path | undefined {
  return leavesOf(wire).find(([, leaf]) => isFile(leaf))?.[0];
}

function isEmpty(leaf: unknown): boolean {
  if (!isObject(leaf)) return leaf == null || isBlankText(leaf);
  return /^(\[\]|\{\})$/.test(JSON.stringify(leaf)) && !isFile(leaf);
}

/** The body of an instance as `parse` reads it with `source: 'form'`. Throws where the server would read something else. */
export function toFormData(body: object, instance: object, context: string | undefined): FormData {
  const model = classOf(instance);
  const medium = { name: 'FormData' };
  const data = new FormData();
  const unsent: Path[] = [];
  const texts = textFor(instance, body, { medium, path: [], context, declared: modelType(model) });
  for (const [path, leaf] of leavesOf(texts)) {
    // The files of a list share one name, which is how upload middleware expects them.
    const name = nameOf(isFile(leaf) && typeof path.at(-1) === 'number' ? path.slice(0, -1) : path, medium);
    if (isEmpty(leaf)) unsent.push(path);
    else data.append(name, isFile(leaf) ? leaf : textOf(leaf));
  }
  if (!unsent.length) return data;
  const back = cast(model, data, { source: 'form', context });
  const read: unknown = serialize(back, { io: 'input', hidden: true, context });
  const lost = unsent.find(
    (path) => !leavesOf(path.reduce(childAt, read)).every(([, leaf]) => isEmpty(leaf)),
  );
  if (!lost) return data;
  misuse(
    `FormData cannot say that "${lost.join('.')}" is empty, and the server would fill it: ` +
      'give the field an empty default, or send it as JSON',
  );
}
