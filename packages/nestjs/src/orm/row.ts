import { isModel, type Type } from 'entt-models';
import { modelOf, typeOf } from '../models';
import { contentsOf, isEntityClass, isManaged, isValueObject, UNLOADED } from '../peers/orms';
import { copyOf, isObject, type Class, type Members } from '../shared';
import { shapeOf, type Column, type Shape } from './shapes';

interface Kind {
  readonly isEntity: boolean;
  /** That of its own fields, if it is a model. */
  readonly shape: Shape | null;
}

const kinds = new WeakMap<Class, Kind>();

export function kindOf(type: Class): Kind {
  const known = kinds.get(type);
  // An ORM that connects later may yet make an entity of the class.
  if (known && (known.isEntity || !isManaged(type.prototype as object))) return known;
  const kind = {
    isEntity: isEntityClass(type),
    shape: isModel(type) ? shapeOf(typeOf(type)) : null,
  };
  kinds.set(type, kind);
  return kind;
}

/** The usual values, which need no walk: a primitive of its type, and instances without relations that no ORM filled. */
export function isSettled(type: Type, value: unknown): boolean {
  if (!isObject(value)) return typeof value !== 'symbol' && type.is(value);
  if (Array.isArray(value))
    return type['~kind'] === 'list' && value.every((item) => isSettled(type.parts![0]!, item));
  const model = modelOf(type);
  if (!model || value.constructor !== model) return false;
  const { isEntity, shape } = kindOf(model);
  return !isEntity && !shape!.relations.length;
}

export function isRow(value: unknown): boolean {
  return Object.prototype.toString.call(value) === '[object Object]' && !isValueObject(value as Members);
}

/** Whether the primary key of an entity that was not loaded is all that a model asks for. */
export function isEnough(stub: Members, { columns }: Shape): boolean {
  const written = [...columns.values()].filter(({ isHidden, isComputed }) => !isHidden && !isComputed);
  const isThere = ({ name }: Column): boolean =>
    ![undefined, UNLOADED].includes(contentsOf(stub[name]) as never);
  return written.some(isThere) && written.every((column) => column.isOptional || isThere(column));
}

/** The same object to the writer, but for what its properties hold. Its getters still run on the object itself. */
export function overlay(row: Members, read: (name: string) => unknown): object {
  // A proxy must not contradict a frozen target.
  return new Proxy(Object.isFrozen(row) ? copyOf(row) : row, {
    get: (_target, key) => (typeof key === 'string' ? read(key) : row[key]),
  });
}
