import { cast, DefinitionError, serialize } from 'entt-models';
import type { Class } from '../model-class';
import { jsonPlacesIn, notJsonText } from './json-places';
import { hasJsonText, modelTypeOf } from './kinds';
import { childrenOf, isObject, valueAt, type Path } from './paths';
import { isBlank } from './text';

type Body = Record<string, unknown>;

/** Each value of a body that has no parts. An empty list or object is one, and so is what `isWhole` names. */
function leavesOf(value: unknown, isWhole?: (path: Path) => boolean, path: Path = []): [Path, unknown][] {
  const children = isWhole?.(path) ? [] : childrenOf(value);
  return children.length
    ? children.flatMap(([key, child]) => leavesOf(child, isWhole, [...path, key]))
    : [[path, value]];
}

function isEmpty(leaf: unknown): boolean {
  return isBlank(leaf) || (isObject(leaf) && /^(\[\]|\{\})$/.test(JSON.stringify(leaf)) && !isFile(leaf));
}

function isFile(value: unknown): value is Blob {
  return typeof Blob === 'function' && value instanceof Blob;
}

function nameOf([first, ...rest]: Path): string {
  return first + rest.map((key) => `[${key}]`).join('');
}

function toJsonText(value: unknown, path: Path): string {
  if (leavesOf(value).some(([, leaf]) => isFile(leaf))) throw notJsonText(path, 'it holds a file');
  return JSON.stringify(value);
}

/** The body of a value as `parse` reads it with `source: 'form'`. Throws where the server would read something else. */
export function toFormData(body: Body, value: object, context: string | undefined): FormData {
  // `constructor` is typed as any function.
  const model = value.constructor as Class;
  const spell = (path: Path): string => JSON.stringify(path.map(String));
  const type = modelTypeOf(model);
  const jsonPlaces = new Set(hasJsonText(type) ? jsonPlacesIn(type, value, body).map(spell) : []);
  const isJsonText = (path: Path): boolean => jsonPlaces.has(spell(path));
  const data = new FormData();
  const unsent: Path[] = [];
  for (const [path, leaf] of leavesOf(body, isJsonText)) {
    if (path.slice(1).some((key) => key === '' || /[[\]]/.test(String(key))))
      throw new DefinitionError(`FormData cannot spell the key of "${path.join('.')}": send it as JSON`);
    if (isJsonText(path)) data.append(nameOf(path), toJsonText(leaf, path));
    else if (isEmpty(leaf)) unsent.push(path);
    // The files of a list share one name, which is how upload middleware expects them.
    else if (isFile(leaf))
      data.append(nameOf(typeof path.at(-1) === 'number' ? path.slice(0, -1) : path), leaf);
    else data.append(nameOf(path), String(isObject(leaf) ? JSON.parse(JSON.stringify(leaf)) : leaf));
  }
  if (!unsent.length) return data;
  const read = serialize(cast(model, data, { source: 'form', context }), {
    io: 'input',
    hidden: true,
    context,
  });
  const lost = unsent.find((path) => !leavesOf(valueAt(read, path)).every(([, leaf]) => isEmpty(leaf)));
  if (!lost) return data;
  throw new DefinitionError(
    `FormData cannot say that "${lost.join('.')}" is empty, and the server would fill it: ` +
      'give the field an empty default, or send it as JSON',
  );
}

/** JSON would write a file as `{}`, so a body that holds one refuses to become JSON. */
export function guardFiles(body: Body): Body {
  const fileIn = (): Path | undefined => leavesOf(body).find(([, leaf]) => isFile(leaf))?.[0];
  if (!fileIn()) return body;
  return Object.defineProperty(body, 'toJSON', {
    value(): Body {
      const path = fileIn();
      if (!path) return body;
      throw new DefinitionError(`"${path.join('.')}" is a file, which JSON cannot hold: send formData`);
    },
  });
}
