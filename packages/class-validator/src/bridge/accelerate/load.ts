import { plainToInstance } from 'class-transformer';
import { remember, type Class, type Loose } from '../../shared';
import {
  designTypeOf,
  entriesIn,
  entryFor,
  exposures,
  types,
  type Entry,
  type TransformerOptions,
} from '../peers/transformer';
import { isFunction, isPlainObject, isThenable } from './data';
import { BUFFER, DEFAULTS, isClass, isDropped, isTagged, Keys, transformsOf, typeBy } from './keys';

// `plainToInstance`, with all that depends on the class alone worked out once. It makes the same values by the same
// calls of the app's functions, in the same order.

/** What becomes of one key of the input. */
export interface Slot {
  readonly name: string;
  readonly typed: Entry | undefined;
  /** The type by implicit conversion. */
  readonly implicit: unknown;
  readonly transforms: readonly Entry[];
  /** The prototype has a member of this name that cannot be assigned. */
  readonly isBlocked: boolean;
}

interface KeyedSlot extends Slot {
  readonly key: string;
}

interface Plan {
  readonly keys: Keys<KeyedSlot>;
  /** Why class-transformer has to load the class itself. */
  readonly obstacle: string | undefined;
}

export class Loader {
  private readonly options: TransformerOptions;
  private readonly plans = new Map<Class | undefined, Plan>();

  constructor(options: TransformerOptions | undefined) {
    this.options = { ...DEFAULTS, ...options };
  }

  obstacleIn(type: Class): string | undefined {
    return this.planOf(type).obstacle;
  }

  load(value: Loose, type: Loose): unknown {
    if (value === null || value === undefined) return value;
    const isObject = typeof value === 'object';
    if (isObject && Array.isArray(value)) return this.loadList(value, [], type);
    // A transform may have put anything into the input.
    if (isObject && (!isPlainObject(value) || isThenable(value))) return this.handOver(value, type);
    if (!type) return isObject ? this.loadObject(value, undefined) : value;
    if (type === String || type === Number || type === Boolean) return type(value);
    if (type === Date) return new Date(value);
    if (type === BUFFER) return type.from(value);
    return isObject ? this.loadObject(value, type) : value;
  }

  /** Loads an input into a new instance of a class that has no obstacle. */
  loadInto(instance: object, input: object, type: Class): void {
    for (const slot of this.planOf(type).keys.slotsFor(input)) this.fill(instance, slot, input, slot.key);
  }

  /** Loads one key of an input into an instance. */
  fill(instance: Loose, slot: Slot, input: Loose, key: string): void {
    const { name, typed } = slot;
    const { options } = this;
    const given: unknown = input[key];
    let type = typed ? typeBy(typed, { newObject: instance, object: input, property: name }) : slot.implicit;
    if (isTagged(typed) && !Array.isArray(given)) type = chooseSubtype(typed, given, type);
    if (slot.isBlocked || isFunction(instance[name])) return;
    let value: unknown;
    if (given === undefined && options.exposeDefaultValues) value = instance[name];
    else {
      value =
        typed && Array.isArray(given)
          ? this.loadList(given, listFor(typed), type, typed)
          : this.load(given, type);
      for (const entry of slot.transforms)
        value = entry.transformFn!({ value, key: name, obj: input, type: 0, options });
    }
    if (value !== undefined || options.exposeUnsetFields) instance[name] = value;
  }

  slotOf(type: Class | undefined, key: string): KeyedSlot | null {
    const { options } = this;
    if (isDropped(type, key, 'toClassOnly', options)) return null;
    const name =
      (type && entriesIn(exposures, type).find((entry) => entry.options?.name === key)?.propertyName) ?? key;
    const member = Object.getOwnPropertyDescriptor((type ?? Object).prototype, name);
    return {
      key,
      name,
      typed: type && entryFor(types, type, name),
      implicit: type && options.enableImplicitConversion ? designTypeOf(type, name) : undefined,
      transforms: transformsOf(type, name, 'toClassOnly', options),
      isBlocked: !!member && !member.set,
    };
  }

  private loadObject(input: object, type: Class | undefined): unknown {
    const { keys, obstacle } = this.planOf(type);
    if (obstacle) return this.handOver(input, type);
    const instance = type ? new type() : {};
    if (type && instance.constructor !== type) return this.handOver(input, type);
    for (const slot of keys.slotsFor(input)) this.fill(instance, slot, input, slot.key);
    return instance;
  }

  private loadList(items: readonly unknown[], list: Loose, type: unknown, typed?: Entry): unknown {
    const hasTags = isTagged(typed);
    const isSet = list instanceof Set;
    items.forEach((item) => {
      const value = this.load(item, hasTags ? chooseForItem(typed, item, list) : type);
      if (isSet) list.add(value);
      else list.push(value);
    });
    return list;
  }

  /** As an item of a list, a value is treated as one in a field is. */
  private handOver(value: object, type: Loose): unknown {
    return plainToInstance(type, [value], this.options as Loose)[0];
  }

  private planOf(type: Class | undefined): Plan {
    return (
      this.plans.get(type) ??
      remember(this.plans, type, () => ({
        keys: new Keys(type, 'toClassOnly', this.options, (key) => this.slotOf(type, key)),
        obstacle: obstacleTo(type, this.options),
      }))
    );
  }
}

/** The package makes an instance of a field's declared class, to see whether it can hold a list. */
function listFor({ reflectedType }: Entry): unknown {
  if (!reflectedType || reflectedType === Array) return [];
  const list = new (reflectedType as Class)();
  return list instanceof Set || 'push' in list ? list : [];
}

function chooseSubtype({ options }: Entry, value: Loose, base: unknown): unknown {
  const { property, subTypes } = options!.discriminator!;
  if (!(value instanceof Object) || !(property in value)) return base;
  const subtype = subTypes.find(({ name }) => name === value[property]);
  if (!options!.keepDiscriminatorProperty) delete value[property];
  return subtype ? subtype.value : base;
}

/** Unlike a single value, an item that is null throws. */
function chooseForItem(typed: Entry, item: Loose, list: unknown): unknown {
  const { property, subTypes } = typed.options!.discriminator!;
  const subtype = subTypes.find(({ name }) => name === item[property]);
  const base = typed.typeFunction!({ newObject: list, object: item, property: undefined });
  if (!typed.options!.keepDiscriminatorProperty) delete item[property];
  return subtype ? subtype.value : base;
}

function obstacleTo(type: Class | undefined, options: TransformerOptions): string | undefined {
  if (options.ignoreDecorators || options.targetMaps) return 'the pipe has ignoreDecorators or targetMaps';
  if (!type) return undefined;
  if (!isClass(type)) return 'it is no class';
  if (type.prototype instanceof Map || type === (Map as Class)) return 'it is a Map';
  const map = entriesIn(types, type).find(({ reflectedType }) => reflectedType === Map);
  return map && `${map.propertyName} is a Map`;
}
