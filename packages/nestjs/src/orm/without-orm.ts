import type { Type, TypeSpec } from 'entt-models';
import { MAX_DEPTH, typeOf, withoutNull } from '../models';
import {
  bsonTypeOf,
  contentsOf,
  isManaged,
  isNullMarker,
  isStub,
  isValueObject,
  readProperty,
  UNLOADED,
} from '../peers/orms';
import { isObject, isPlain, remember, type Class, type Members } from '../shared';
import { fitColumn, misfit, Unsendable } from './columns';
import { isEnough, isRow, isSettled, kindOf, overlay } from './row';
import { shapeOf, type Column, type Shape } from './shapes';

const NOT_LOADED = 'it was not loaded: load it with the query, or make the field optional';
const IS_NULL = 'the row has null: make the field nullable or optional';

const CONTAINERS = new Set(['list', 'set', 'tuple', 'record', 'map']);

/**
 * A result as the writer can take it: with what an ORM's wrappers hold, without relations that were not loaded,
 * and with nothing that would start a query. The result itself is not changed. If its type is `declared`, and so
 * documented, columns are held to that too.
 */
export function withoutOrm(type: TypeSpec, result: unknown, isDeclared: boolean): unknown {
  const value = new Rows(isDeclared).value(typeOf(type), result, false, 0);
  return value === UNLOADED ? new Unsendable(NOT_LOADED) : value;
}

class Rows {
  /** What each object has become in each shape. It keeps a cycle a cycle, for the writer to find. */
  private seen: Map<Shape, Map<object, unknown>> | undefined;

  constructor(private readonly isDeclared: boolean) {}

  value(declared: Type, given: unknown, inEntity: boolean, depth: number): unknown {
    if (given == null || given === UNLOADED || depth > MAX_DEPTH) return given;
    if (isSettled(declared, given)) return given;
    if (isNullMarker(given)) return null;
    const type = withoutNull(declared);
    const kind = type['~kind'];
    if (CONTAINERS.has(kind)) return this.items(type, contentsOf(given), inEntity, depth);
    const list = kind === 'union' && type.parts!.filter((part) => part['~kind'] === 'list');
    if (list && list.length === 1 && Array.isArray(contentsOf(given)))
      return this.value(list[0]!, given, inEntity, depth);
    const shape = shapeOf(type);
    if (shape && (kind !== 'union' || isRow(given)))
      return this.row(shape, contentsOf(given), inEntity, depth);
    if (type.is(given)) return given;
    // A reference to an entity stands for its key, in a field of one value.
    const contents = isObject(given) && isManaged(given) ? given : contentsOf(given);
    if (contents == null || contents === UNLOADED || type.is(contents)) return contents;
    return this.isDeclared ? fitColumn(type, contents, inEntity) : contents;
  }

  private items(type: Type, holder: unknown, inEntity: boolean, depth: number): unknown {
    const parts = type.parts!;
    const fit = (item: unknown, index: number): unknown =>
      this.value((type['~kind'] === 'tuple' && parts[index]) || parts.at(-1)!, item, inEntity, depth + 1);
    const isKeyed = type['~kind'] === 'record' || type['~kind'] === 'map';
    if (
      !(isKeyed ? isPlain(holder) || holder instanceof Map : Array.isArray(holder) || holder instanceof Set)
    )
      return inEntity && this.isDeclared && holder != null && holder !== UNLOADED && !isObject(holder)
        ? new Unsendable(misfit(holder))
        : holder;
    const keyed = isKeyed && (holder instanceof Map ? holder : new Map(Object.entries(holder as Members)));
    const given: unknown[] = [...(keyed ? keyed.values() : (holder as Iterable<unknown>))];
    const items = given.map(fit);
    if (items.includes(UNLOADED)) return UNLOADED;
    if (type.is(holder) && items.every((item, index) => item === given[index])) return holder;
    if (!keyed) return type['~kind'] === 'set' ? new Set(items) : items;
    const entries = Array.from(keyed.keys(), (key: string, index) => [key, items[index]] as const);
    return type['~kind'] === 'map' ? new Map(entries) : Object.fromEntries(entries);
  }

  private row(declared: Shape, row: unknown, inEntity: boolean, depth: number): unknown {
    // A key in the place of a row is a reference that was not followed.
    if (!isObject(row)) return inEntity && row != null && this.isDeclared ? UNLOADED : row;
    if (isValueObject(row)) return bsonTypeOf(row) === 'ObjectId' ? UNLOADED : new Unsendable(misfit(row));
    if (!isRow(row)) return row;
    const kind = isPlain(row) ? undefined : kindOf((row as object).constructor as Class);
    const isInstance =
      !!kind?.shape && (!this.isDeclared || declared.models.some((model) => row instanceof model));
    const shape = isInstance ? kind.shape : declared;
    if (kind?.isEntity && isStub(row) && !isEnough(row, declared)) return UNLOADED;

    const isEntity = !!kind?.isEntity || (inEntity && !isInstance);
    // The library has checked the values of an instance that no ORM filled.
    if (isInstance && !isEntity && !shape.relations.length) return row;
    // Only a relation can lead back to a row.
    const seen = shape.relations.length || isEntity ? this.seenIn(shape) : undefined;
    if (seen?.has(row)) return seen.get(row);
    seen?.set(row, row);
    const view = isEntity
      ? this.entity(shape, row, isInstance, depth)
      : this.other(shape, row, isInstance, depth);
    seen?.set(row, view);
    return view;
  }

  /** Its fields are read on demand, as an entity leads to all that its ORM has loaded. */
  private entity({ columns }: Shape, row: Members, isInstance: boolean, depth: number): object {
    return overlay(row, (name) => {
      const column = columns.get(name);
      const isOurs = column && (isInstance || !column.isComputed);
      return isOurs ? this.column(column, readProperty(row, name), true, depth) : row[name];
    });
  }

  /** Any other object is given back as it is, unless one of its fields has to change. */
  private other(shape: Shape, row: Members, isInstance: boolean, depth: number): object {
    let changes: Map<string, unknown> | undefined;
    for (const column of isInstance ? shape.relations : shape.columns.values()) {
      const given = column.isComputed ? undefined : readProperty(row, column.name);
      if (given === undefined || (typeof given !== 'object' && isSettled(column.type, given))) continue;
      const value = this.column(column, given, false, depth);
      // The getter of a lazy relation gives a promise, even of what is loaded.
      const isLazy = typeof given === 'object' && row[column.name] !== given;
      if (isLazy || !Object.is(value, given)) (changes ??= new Map()).set(column.name, value);
    }
    return changes ? overlay(row, (name) => (changes.has(name) ? changes.get(name) : row[name])) : row;
  }

  private column(column: Column, given: unknown, inEntity: boolean, depth: number): unknown {
    const value = column.isMapped ? given : this.value(column.type, given, inEntity, depth + 1);
    const isHeld = this.isDeclared && !column.isHidden;
    if (value === UNLOADED) return isHeld && !column.isOptional ? new Unsendable(NOT_LOADED) : undefined;
    if (!isHeld) return value instanceof Unsendable ? given : value;
    if (value != null || column.isMapped || (value === null && column.isNullable)) return value;
    if (column.isOptional) return undefined;
    return inEntity ? new Unsendable(value === null ? IS_NULL : NOT_LOADED) : value;
  }

  private seenIn(shape: Shape): Map<object, unknown> {
    return remember((this.seen ??= new Map()), shape, () => new Map<object, unknown>());
  }
}
