import { cast, equals, forAdapters, schemaOf, serialize } from 'entt-models';
import { toRaw } from 'vue';
import { modelTypeOf, typesIn } from './form/kinds';
import { childOf, childrenOf, isObject, setChild, valueAt, type Key, type Path } from './form/paths';
import { assertModelClass, isInstance, type Class } from './model-class';

/** Custom types by name, in the form that devalue takes. */
export interface ModelPayload {
  /** For the server: `stringify(state, reducers)`. */
  readonly reducers: Record<string, (value: unknown) => unknown>;
  /** For the client: `parse(text, revivers)`. */
  readonly revivers: Record<string, (data: unknown) => object>;
}

/**
 * Carries instances from a server render to the client, wherever they are in the state. They travel as
 * `serialize` writes them, so hidden fields stay on the server. The keys name the classes in the payload,
 * because a minifier renames the classes themselves.
 */
export function modelPayload(models: Readonly<Record<string, Class>>): ModelPayload {
  const entries = Object.entries(models);
  for (const [name, model] of entries) assertModelClass(model, `modelPayload({ ${name} })`);
  return {
    reducers: Object.fromEntries(
      entries.map(([name, model]) => [
        name,
        (value: unknown) => isExactly(model, value) && sharedWire(value, serialize(value, WHOLE)),
      ]),
    ),
    // Lenient, because the client must hydrate what the server rendered, even a draft with errors.
    revivers: Object.fromEntries(entries.map(([name, model]) => [name, reviverOf(model)])),
  };
}

/** Whatever the app leaves out of its responses, a null must not arrive as the field's default. */
const WHOLE = { omitEmpty: false };

function reviverOf(model: Class): (data: unknown) => object {
  // Found at first use, since a lazy type may not be ready before.
  let isConverting: boolean | undefined;
  return (data) => {
    const loaded = cast(model, data, { io: 'output' });
    // What is written has been through its `set` function, unless a mapping takes that back. Writing it again shows which.
    const isSpoilt = (isConverting ??= hasSetFunctions(model)) && !equals(serialize(loaded, WHOLE), data);
    return sharedValue(isSpoilt ? forAdapters.castAsHeld(model, data) : loaded, data) as object;
  };
}

function hasSetFunctions(root: Class): boolean {
  const fields = typesIn(modelTypeOf(root)).flatMap(({ model }) => (model ? schemaOf(model).fields : []));
  return fields.some(({ options }) => typeof options.set === 'function');
}

/** An instance of a subclass must not come back as its parent. */
function isExactly(model: Class, value: unknown): boolean {
  return value instanceof model && Object.getPrototypeOf(value) === model.prototype;
}

// devalue keeps the identity of plain objects. So the server gives an instance one wire object for all its places,
// and the client makes one instance of each wire object.

/** By the keys that were written, since a mapping may write the same instance in another way. */
const written = /* @__PURE__ */ new WeakMap<object, Map<string, object>>();
const revived = /* @__PURE__ */ new WeakMap<object, object>();

/** `wire`, with the data of each instance replaced by an earlier object that says the same. */
function sharedWire(value: unknown, wire: unknown): unknown {
  for (const { child, path, sent } of partsOf(value, wire)) {
    const [holder, shared] = [valueAt(wire, path.slice(0, -1)), sharedWire(child, sent)];
    if (shared !== sent && isObject(holder)) holder[path.at(-1)!] = shared;
  }
  if (!isInstance(value) || !isObject(wire)) return wire;
  const views = written.get(toRaw(value)) ?? new Map<string, object>();
  const view = Object.keys(wire).join();
  const earlier = views.get(view);
  // That may be from another request. It takes the new parts, because equal ones can differ in order.
  if (earlier && equals(earlier, wire)) return Object.assign(earlier, wire);
  written.set(toRaw(value), views.set(view, wire));
  return wire;
}

/** `value`, with each instance replaced by the first that was made of the same wire object. */
function sharedValue(value: unknown, wire: unknown): unknown {
  if (!isObject(value) || !isObject(wire)) return value;
  const first = revived.get(wire);
  if (first && isAlike(value, first, wire)) return first;
  if (!first && isInstance(value)) revived.set(wire, value);
  for (const { key, child, sent } of partsOf(value, wire)) {
    const shared = sharedValue(child, sent);
    if (!Object.is(shared, child)) replaceChild(value, key, shared);
  }
  return value;
}

/** Another class, or a mapping, can make something else of the same data. What was not sent does not count. */
function isAlike(value: unknown, other: unknown, wire: unknown): boolean {
  if (!isObject(value) || !isObject(other)) return Object.is(value, other);
  const parts = partsOf(value, wire);
  if (!parts.length) return equals(value, other);
  return (
    value.constructor === other.constructor &&
    parts.every(({ key, child, sent }) => isAlike(child, childOf(other, key), sent))
  );
}

/** A field with accessors keeps its own instance: a setter might refuse the other one, or convert it again. */
function replaceChild(holder: Record<Key, unknown>, key: Key, child: unknown): void {
  if (holder instanceof Set) {
    const members = Array.from(holder, (member, index) => (index === key ? child : member));
    holder.clear();
    for (const member of members) holder.add(member);
  } else if (holder instanceof Map || Object.getOwnPropertyDescriptor(holder, key)?.writable) {
    setChild(holder, key, child);
  }
}

/** The children of a value that its wire data has, each with its place there. */
function partsOf(value: unknown, wire: unknown): { key: Key; child: unknown; path: Path; sent: unknown }[] {
  const fields = isInstance(value) ? schemaOf(value).fields : [];
  return childrenOf(value).flatMap(([key, child]) => {
    const path = fields.find(({ name }) => name === key)?.to ?? [key];
    const sent = valueAt(wire, path);
    return sent === undefined ? [] : { key, child, path, sent };
  });
}
