import { DefinitionError, isModel, serialize } from 'entt-models';
import { auditSent } from '../audit/models';
import { hasBridge, isOwnModel } from '../bridge';
import { modelsIn } from '../models';
import { Unsendable } from '../orm/columns';
import { withoutOrm } from '../orm/without-orm';
import { exclusionsOf, nestedTypesOf } from '../peers/class-transformer';
import type { SerializerOptions } from '../peers/nest';
import { isNullMarker, jsonOf } from '../peers/orms';
import { isObject, isPlain, remember, type Class, type Members } from '../shared';

/** What may go out where a `ClassSerializerInterceptor` with some options comes next, or none does. */
export class Sending {
  /** What each class that was met leaves out, or null. */
  private readonly exclusions = new WeakMap<Class, ((name: string) => boolean) | null>();
  /** The models that were found to hide all that they seem to. */
  private readonly sendable = new WeakSet<Class>();
  /** The classes that `@Type` names in each class that was met. */
  private readonly nested = new WeakMap<Class, [name: string, type: unknown][]>();
  /** The options of `serialize` for a value without a declared type. */
  readonly options = { replace: (value: object): unknown => this.replace(value) };

  constructor(private readonly serializer?: SerializerOptions) {}

  /** Refuses a model that would send a field which another library seems to hide. */
  assertSendable(models: readonly Class[]): void {
    const [fault] = models
      .flatMap((model) => auditSent(model, this.serializer))
      .filter(({ isFatal }) => isFatal);
    if (fault) throw new DefinitionError(fault.text);
  }

  /** Writes a model, or a list of them. Under a `@Type`, the serializer would have the bridge write that again. */
  write(models: object): unknown {
    const written: unknown = serialize(models, this.options);
    if (this.serializer && hasBridge())
      for (const item of [written].flat().filter(isPlain))
        Object.defineProperty(item, '~written', { value: true });
    return written;
  }

  /** Whether the serializer has the bridge write the plain rows in a property, as the model that its `@Type` names. */
  takesRows(holder: object, key: string): boolean {
    if (!this.serializer || !hasBridge() || isPlain(holder)) return false;
    const type = holder.constructor as Class;
    return remember(this.nested, type, () => nestedTypesOf(type)).some(
      ([name, held]) => name === key && isOwnModel(held),
    );
  }

  /**
   * For the objects in a model that no type describes. They become plain data there, after which class-transformer
   * could no longer tell what to leave out.
   */
  private replace(value: object): unknown {
    if (Array.isArray(value) || value instanceof Date || ArrayBuffer.isView(value)) return value;
    const type = (Object.getPrototypeOf(value) as { constructor?: Class } | null)?.constructor ?? Object;
    if (this.sendable.has(type) || isModel(value)) {
      if (!this.sendable.has(type)) this.assertSendable(modelsIn(type, 'output'));
      this.sendable.add(type);
      const model = withoutOrm(type, value, false);
      return model instanceof Unsendable ? undefined : model;
    }
    if (isNullMarker(value)) return null;
    const { toJSON, then } = value as { toJSON?: unknown; then?: unknown };
    // What `toJSON` gives may hold models too. A promise is left for `serialize` to refuse.
    const json: unknown = typeof toJSON === 'function' && !then ? jsonOf(value as Members) : value;
    if (!isObject(json)) return json;
    if (json !== value && Object.getPrototypeOf(json) !== Object.prototype) return this.replace(json);
    const isExcluded = remember(
      this.exclusions,
      type,
      () => exclusionsOf(type, 'output', this.serializer) ?? null,
    );
    return isExcluded ? Object.fromEntries(Object.entries(json).filter(([name]) => !isExcluded(name))) : json;
  }
}

export const WITHOUT_SERIALIZER = /* @__PURE__ */ new Sending();
