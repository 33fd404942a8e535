import { clone, create, DefinitionError, schemaOf, ValidationError, type Type } from 'entt-models';
import { isInstance, type Class } from '../model-class';
import { childOf, childrenOf, fieldOf, isObject, setChild, valueAt, type Key, type Path } from './paths';

const UNCHECKED = { validate: false };

export function withoutNull(type: Type): Type {
  return type['~kind'] === 'nullable' ? withoutNull(type.parts![0]!) : type;
}

/** An empty model or collection of a type. Undefined if the type is neither, or leaves a choice of class. */
function emptyOf(type: Type): object | undefined {
  const inner = withoutNull(type);
  const kind = inner['~kind'];
  if (kind === 'list' || kind === 'tuple') return [];
  if (kind === 'set') return new Set();
  if (kind === 'map') return new Map();
  if (kind === 'record') return {};
  return kind === 'model' ? emptyModel(inner) : undefined;
}

function emptyModel(type: Type | Class): object | undefined {
  try {
    return create(type, {}, UNCHECKED) as object;
  } catch (error) {
    // With no tag, there is no telling which subtype is meant.
    if (error instanceof ValidationError) return undefined;
    throw error;
  }
}

/** An instance that shares nothing with `initial`, and has every model and collection that it must have. */
export function createDraft(model: Class, initial: object): object {
  // `create` adopts the nested instances that it is given, so its result needs copying too.
  const draft = clone(initial instanceof model ? initial : create(model, initial, UNCHECKED));
  complete(draft, new Set(), []);
  return draft;
}

/** `making` lists the types being made, so that a model that requires itself comes to an end. */
function complete(holder: unknown, seen: Set<unknown>, making: readonly Type[]): void {
  if (!isObject(holder) || seen.has(holder)) return;
  seen.add(holder);
  for (const [key, child] of childrenOf(holder)) {
    const field = fieldOf(holder, key);
    if (child !== undefined || !field || field.optional || field.options.readOnly) {
      complete(child, seen, making);
    } else if (!making.includes(field.type)) {
      const empty = field.nullable ? null : emptyOf(field.type);
      complete(empty, seen, [...making, field.type]);
      if (empty !== undefined) setChild(holder, key, empty);
    }
  }
}

interface Step {
  readonly holder: unknown;
  readonly key: Key;
  readonly type: Type;
}

/** Follows a path by its types. A holder that is absent is stood in for by an empty one. */
function follow(draft: object, path: Path): Step[] {
  const steps: Step[] = [];
  for (const key of path) {
    const last = steps.at(-1);
    const holder = last ? (childOf(last.holder, last.key) ?? emptyOf(last.type)) : draft;
    const type = isInstance(holder) ? fieldOf(holder, key)?.type : last && itemType(last.type, key);
    if (!type) throw new DefinitionError(`${schemaOf(draft).name} has no field "${path.join('.')}"`);
    steps.push({ holder, key, type });
  }
  return steps;
}

function itemType(collection: Type, key: Key): Type | undefined {
  const type = withoutNull(collection);
  const kind = type['~kind'];
  if (key === '__proto__') return undefined;
  if (kind === 'unknown') return type;
  if (kind === 'map' || kind === 'record') return type.parts![0];
  if (!/^\d+$/.test(String(key))) return undefined;
  return kind === 'list' ? type.parts![0] : kind === 'tuple' ? type.parts![+key] : undefined;
}

/** The keys and the declared type of a dotted path. Throws if the model has no such path. */
export function resolvePath(draft: object, dotted: string): { path: Path; type: Type } {
  const steps = follow(draft, dotted.split('.'));
  return {
    path: steps.map(({ holder, key }) => (Array.isArray(holder) ? +key : key)),
    type: steps.at(-1)!.type,
  };
}

/** What an empty input means: the field's default if that is itself empty text, else null if allowed, else absent. */
export function blankAt(draft: object, path: Path): '' | null | undefined {
  const { holder, key, type } = follow(draft, path).at(-1)!;
  const defaults = isInstance(holder) && emptyModel(holder.constructor as Class);
  if (childOf(defaults, key) === '') return '';
  return type['~kind'] === 'nullable' ? null : undefined;
}

/** Assigns at a path, and makes the optional models on the way to it. */
export function writeAt(draft: object, path: Path, value: unknown): void {
  follow(draft, path).forEach(({ key, type }, index, steps) => {
    const holder = valueAt(draft, path.slice(0, index));
    if (!isObject(holder)) {
      throw new DefinitionError(`Give "${path.slice(0, index).join('.')}" a value before writing inside it`);
    }
    if (index === steps.length - 1) return setChild(holder, key, value);
    if (childOf(holder, key) != null) return;
    const empty = emptyOf(type);
    complete(empty, new Set(), [type]);
    setChild(holder, key, empty);
  });
}
