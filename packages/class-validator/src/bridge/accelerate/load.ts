import { plainToInstance } from 'class-transformer';
import { remember, type Class, type Loose } from '../../shared';
import {
  appliesTo,
  designTypeOf,
  entriesIn,
  entryFor,
  exclusions,
  exposures,
  isChosen,
  takesAllKeys,
  transformsFor,
  types,
  type Entry,
  type TransformerOptions,
} from '../peers/transformer';

// `plainToInstance` for plain data, with all that depends on the class alone worked out once. It makes the same
// values by the same calls of the app's functions, in the same order.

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

interface Plan {
  /** Why class-transformer has to load the class itself. */
  readonly obstacle: string | undefined;
  readonly takesAll: boolean;
  /** The keys that are loaded even if they were not sent. */
  readonly exposed: readonly string[];
  /** Null for a key that is dropped. */
  readonly slots: Map<string, Slot | null>;
}

/** A client chooses the keys, so only this many are remembered for a class. */
const MOST_SLOTS = 500;

const DEFAULTS: TransformerOptions & Record<string, unknown> = {
  enableCircularCheck: false,
  enableImplicitConversion: false,
  excludeExtraneousValues: false,
  excludePrefixes: undefined,
  exposeDefaultValues: false,
  exposeUnsetFields: true,
  groups: undefined,
  ignoreDecorators: false,
  strategy: undefined,
  targetMaps: undefined,
  version: undefined,
};

export class Loader {
  /** A transform has given an object since this was last cleared, so the result may hold more than plain data. */
  madeObjects = false;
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
    if (Array.isArray(value)) return value.map((item) => this.load(item, type));
    if (type === String || type === Number || type === Boolean) return type(value);
    if (type === Date) return new Date(value);
    if (type && type === (globalThis as Loose).Buffer) return type.from(value);
    return typeof value === 'object' ? this.loadObject(value, type || undefined) : value;
  }

  private loadObject(input: Loose, type: Class | undefined): unknown {
    const plan = this.planOf(type);
    if (plan.obstacle) {
      this.madeObjects = true;
      return plainToInstance(type as Loose, input, this.options as Loose);
    }
    const sent = plan.takesAll ? Object.keys(input) : [];
    const keys = plan.exposed.length ? new Set([...sent, ...plan.exposed]) : sent;
    const instance: Loose = type ? new type() : {};
    for (const key of keys) {
      let slot = plan.slots.get(key);
      if (slot === undefined) {
        slot = this.slotOf(type, key);
        if (plan.slots.size < MOST_SLOTS) plan.slots.set(key, slot);
      }
      if (slot) this.fill(instance, slot, input, key);
    }
    return instance;
  }

  /** Loads one key of an input into an instance. */
  fill(instance: Loose, slot: Slot, input: Loose, key: string): void {
    const { name, typed } = slot;
    const { options } = this;
    const given: unknown = input[key];
    let type = typed ? typeBy(typed, { newObject: instance, object: input, property: name }) : slot.implicit;
    const isTagged = !!typed?.options?.discriminator?.property && !!typed.options.discriminator.subTypes;
    if (isTagged && !Array.isArray(given)) type = chooseSubtype(typed, given, type);
    if (slot.isBlocked || instance[name] instanceof Function) return;
    let value: unknown;
    if (given === undefined && options.exposeDefaultValues) value = instance[name];
    else {
      value = isTagged && Array.isArray(given) ? this.loadTagged(given, typed) : this.load(given, type);
      for (const entry of slot.transforms) {
        value = entry.transformFn!({ value, key: name, obj: input, type: 0, options });
        if (typeof value === 'object') this.madeObjects = true;
      }
    }
    if (value !== undefined || options.exposeUnsetFields) instance[name] = value;
  }

  /** Unlike a single value, an item that is null throws. */
  private loadTagged(items: readonly Loose[], typed: Entry): unknown[] {
    const { discriminator, keepDiscriminatorProperty } = typed.options!;
    const { property, subTypes } = discriminator!;
    const list: unknown[] = [];
    for (const item of items) {
      const subtype = subTypes.find(({ name }) => name === item[property]);
      const base = typed.typeFunction!({ newObject: list, object: item, property: undefined });
      if (!keepDiscriminatorProperty) delete item[property];
      list.push(this.load(item, subtype ? subtype.value : base));
    }
    return list;
  }

  private planOf(type: Class | undefined): Plan {
    return remember(this.plans, type, () => {
      const { options } = this;
      // Asked first, because a model shows its entries at this question.
      const takesAll = takesAllKeys(type, options);
      const exposed = (type ? entriesIn(exposures, type) : [])
        .filter((entry) => appliesTo('toClassOnly', entry))
        .map(({ propertyName: name }) => entryFor(exposures, type!, name!)!.options?.name || name!);
      return { obstacle: obstacleTo(type, options), takesAll, exposed, slots: new Map() };
    });
  }

  slotOf(type: Class | undefined, key: string): Slot | null {
    const { options } = this;
    if (key === '__proto__' || key === 'constructor') return null;
    if (options.excludePrefixes?.some((prefix) => key.startsWith(prefix))) return null;
    const isExcluded = (entry: Entry): boolean =>
      entry.propertyName === key && appliesTo('toClassOnly', entry);
    // The package looks these two up by the key, and not by the property that the key is for.
    if (
      type &&
      (entriesIn(exclusions, type).some(isExcluded) || !isChosen(entryFor(exposures, type, key), options))
    )
      return null;
    const name =
      (type && entriesIn(exposures, type).find((entry) => entry.options?.name === key)?.propertyName) ?? key;
    const member = Object.getOwnPropertyDescriptor((type ?? Object).prototype, name);
    return {
      name,
      typed: type && entryFor(types, type, name),
      implicit: type && options.enableImplicitConversion ? designTypeOf(type, name) : undefined,
      transforms: (type ? transformsFor(type, name) : []).filter(
        (entry) => appliesTo('toClassOnly', entry) && isChosen(entry, options),
      ),
      isBlocked: !!member && !member.set,
    };
  }
}

function typeBy(entry: Entry, surroundings: object): unknown {
  return entry.typeFunction ? entry.typeFunction(surroundings) : entry.reflectedType;
}

function chooseSubtype({ options }: Entry, value: Loose, base: unknown): unknown {
  const { property, subTypes } = options!.discriminator!;
  if (!(value instanceof Object) || !(property in value)) return base;
  const subtype = subTypes.find(({ name }) => name === (value as Loose)[property]);
  if (!options!.keepDiscriminatorProperty) delete (value as Loose)[property];
  return subtype ? subtype.value : base;
}

function obstacleTo(type: Class | undefined, options: TransformerOptions): string | undefined {
  if (options.ignoreDecorators || options.targetMaps) return 'the pipe has ignoreDecorators or targetMaps';
  if (!type) return undefined;
  if (typeof type !== 'function' || !type.prototype) return 'it is no class';
  if (type.prototype instanceof Map || type === (Map as Class)) return 'it is a Map';
  const collection = entriesIn(types, type).find(({ reflectedType }) => isOwnCollection(reflectedType));
  return collection && `${collection.propertyName} is a Map, a Set or a list of a class of its own`;
}

/** The package makes an instance of a field's declared class for each list that is sent, to see whether it can hold it. */
function isOwnCollection(type: Loose): boolean {
  if (!type?.prototype || type === Array) return false;
  return type === Map || type === Set || type.prototype instanceof Set || 'push' in type.prototype;
}
