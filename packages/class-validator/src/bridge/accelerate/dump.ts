import { Exclude, Expose, instanceToPlain, Transform } from 'class-transformer';
import { remember, type Class, type Loose } from '../../shared';
import { entriesIn, entryFor, types, type Entry, type TransformerOptions } from '../peers/transformer';
import { isBinary, isFunction, isThenable } from './data';
import {
  BUFFER,
  DEFAULTS,
  exposedName,
  isClass,
  isDropped,
  isTagged,
  Keys,
  transformsOf,
  typeBy,
} from './keys';

// `instanceToPlain`, in which a pipe ends if it has options and no `transform`. It is made as the loader is.

interface Slot {
  readonly key: string;
  readonly name: string;
  readonly typed: Entry | undefined;
  readonly transforms: readonly Entry[];
}

/** Takes a value to the package as that of a field with a type. No prefix can exclude the field that has no name. */
class Carrier {}
Exclude()(Carrier);
Expose()(Carrier.prototype, '');
Transform(({ obj }) => obj.value)(Carrier.prototype, '');
// `@Type` needs reflect-metadata, which may be loaded later.
const typed: Entry = { target: Carrier, propertyName: '', typeFunction: (help: Loose) => help.object.type };
types.set(Carrier, new Map([['', typed]]));

export class Dumper {
  private readonly options: typeof DEFAULTS;
  /** Null for a class that the package has to dump. */
  private readonly plans = new Map<Class | undefined, Keys<Slot> | null>();

  constructor(options: TransformerOptions | undefined) {
    this.options = { ...DEFAULTS, ...options };
  }

  dump(value: Loose, type?: Loose, isMap = false): unknown {
    if (value === null || value === undefined) return value;
    if (!type && typeof value !== 'object') return value;
    if (isMap || value instanceof Map || this.options.enableCircularCheck)
      return this.handOver(value, type, isMap);
    if (Array.isArray(value) || value instanceof Set) {
      const list: unknown[] = [];
      value.forEach((item) => list.push(this.dump(item, type, item instanceof Map)));
      return list;
    }
    if (type === String || type === Number || type === Boolean) return type(value);
    if (value instanceof Date) return new Date(value.valueOf());
    if (type === Date) return new Date(value);
    if (type && type === BUFFER) return type.from(value);
    if (typeof value !== 'object') return value;
    const keys = this.planOf(type || (value.constructor === Object ? undefined : value.constructor));
    return keys && !isBinary(value) && !isThenable(value)
      ? this.dumpObject(value, keys)
      : this.handOver(value, type, false);
  }

  private dumpObject(object: Loose, keys: Keys<Slot>): object {
    const { options } = this;
    const plain: Loose = {};
    for (const { key, name, typed, transforms } of keys.slotsFor(object)) {
      let value: unknown = object[key];
      const own: unknown = isFunction(value) ? value.call(object) : value;
      const type = typed && typeBy(typed, { newObject: plain, object, property: key });
      for (const entry of transforms)
        value = entry.transformFn!({ value, key, obj: object, type: 1, options });
      if (!transforms.length || value === object[key]) value = own;
      value = this.dump(value, type, own instanceof Map || typed?.reflectedType === Map);
      if (value !== undefined || options.exposeUnsetFields) plain[name] = value;
    }
    return plain;
  }

  private handOver(value: unknown, type: unknown, isMap: boolean): unknown {
    const carrier = Object.assign(new Carrier(), { '': isMap ? new Map() : undefined, value, type });
    return instanceToPlain(carrier, this.options as Loose)[''];
  }

  private planOf(type: Class | undefined): Keys<Slot> | null {
    return remember(this.plans, type, () => {
      if (type && !isClass(type)) return null;
      const keys = new Keys(type, 'toPlainOnly', this.options, (key) => this.slotOf(type, key));
      return type && entriesIn(types, type).some(isTagged) ? null : keys;
    });
  }

  private slotOf(type: Class | undefined, key: string): Slot | null {
    if (isDropped(type, key, 'toPlainOnly', this.options)) return null;
    return {
      key,
      name: exposedName(type, key),
      typed: type && entryFor(types, type, key),
      transforms: transformsOf(type, key, 'toPlainOnly', this.options),
    };
  }
}
