import { cast, serialize } from 'entt-models';
import { assertModelClass, type Class } from './model-class';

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
      entries.map(([name, model]) => [name, (value: unknown) => isExactly(model, value) && serialize(value)]),
    ),
    // Lenient, because the client must hydrate what the server rendered, even a draft with errors.
    revivers: Object.fromEntries(
      entries.map(([name, model]) => [name, (data: unknown) => cast(model, data, { io: 'output' })]),
    ),
  };
}

/** An instance of a subclass must not come back as its parent. */
function isExactly(model: Class, value: unknown): boolean {
  return value instanceof model && Object.getPrototypeOf(value) === model.prototype;
}
