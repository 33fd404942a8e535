import { DefinitionError, isModel } from 'entt-models';
import { auditExclusions } from '../audit/models';
import { modelsIn } from '../models';
import { isNullMarker, Unsendable } from '../orm/columns';
import { jsonOf } from '../orm/entities';
import { withoutOrm } from '../orm/without-orm';
import { exclusionsOf } from '../peers/class-transformer';
import { isObject, type Class, type Members } from '../shared';

/** What each class that was met leaves out, or null. */
const exclusions = new WeakMap<Class, ((name: string) => boolean) | null>();

/** The models that were found to hide all that they seem to. */
const sendable = new WeakSet<Class>();

/** Refuses a model that would send a field which class-transformer's decorators seem to hide. */
export function assertSendable(models: readonly Class[]): void {
  const [fault] = models.flatMap((model) => auditExclusions(model, 'output'));
  if (fault) throw new DefinitionError(fault.text);
}

/**
 * The `replace` of `serialize`, for the objects in a model that no type describes. They become plain data there,
 * after which class-transformer could no longer tell what to leave out.
 */
export function replaceUntyped(value: object): unknown {
  if (Array.isArray(value) || value instanceof Date || ArrayBuffer.isView(value)) return value;
  const type = (Object.getPrototypeOf(value) as { constructor?: Class } | null)?.constructor ?? Object;
  if (sendable.has(type) || isModel(value)) {
    if (!sendable.has(type)) assertSendable(modelsIn(type, 'output'));
    sendable.add(type);
    const model = withoutOrm(type, value, false);
    return model instanceof Unsendable ? undefined : model;
  }
  if (isNullMarker(value)) return null;
  const { toJSON, then } = value as { toJSON?: unknown; then?: unknown };
  // What `toJSON` gives may hold models too. A promise is left for `serialize` to refuse.
  const json: unknown = typeof toJSON === 'function' && !then ? jsonOf(value as Members) : value;
  if (!isObject(json)) return json;
  if (json !== value && Object.getPrototypeOf(json) !== Object.prototype) return replaceUntyped(json);
  if (!exclusions.has(type)) exclusions.set(type, exclusionsOf(type, 'output') ?? null);
  const isExcluded = exclusions.get(type);
  return isExcluded ? Object.fromEntries(Object.entries(json).filter(([name]) => !isExcluded(name))) : json;
}
