import { DefinitionError, isModel } from 'entt-models';
import { auditSent } from '../audit/models';
import { hasBridge, isConverted, isOwnModel } from '../bridge';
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

  /** `isNext` is whether no other interceptor sees a result before the serializer does. */
  constructor(
    private readonly serializer?: SerializerOptions,
    private readonly isNext = false,
  ) {}

  /** Refuses a model that would send a field which another library seems to hide. */
  assertSendable(models: readonly Class[]): void {
    const [fault] = models
      .flatMap((model) => auditSent(model, this.serializer))
      .filter(({ isFatal }) => isFatal);
    if (fault) throw new DefinitionError(fault.text);
  }

  /**
   * Whether the serializer will have the bridge write a property's models. It takes whatever is under a `@Type` for an
   * instance, so what was written already would be written again.
   */
  leaves(holder: object, key: string, value: unknown): boolean {
    if (!this.serializer || this.serializer.type || !isObject(value) || !hasBridge() || isPlain(holder))
      return false;
    const type = holder.constructor as Class;
    const nested = remember(this.nested, type, () => nestedTypesOf(type)).filter(([name]) => name === key);
    // Another interceptor may copy the hidden fields of an instance. It could do that before a class was converted, too.
    const isLeft = (item: unknown): boolean =>
      isObject(item) &&
      nested.some(([, named]) => isOwnModel(named) && item instanceof (named as Class)) &&
      (this.isNext || isConverted(item.constructor as Class));
    return [value].flat().every(isLeft);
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
