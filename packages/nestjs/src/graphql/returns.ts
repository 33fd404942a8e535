import { schemaOf } from 'entt-models';
import { isMapped, modelOf, partsOf } from '../models';
import { readProperty } from '../peers/orms';
import { DeclaredWriter } from '../response/declared';
import { WITHOUT_SERIALIZER } from '../response/untyped';
import { writeModels } from '../response/write-models';
import { returnsOf } from '../routes/bind-response';
import { isModelInstance, isObject, isThenable, valueIn, type Members } from '../shared';
import { withOriginals } from './copies';
import { isCustomScalar, kindOf, type GraphqlType, type OutputField } from './schema';

// Under `@Returns`, GraphQL is given a stand-in for each object. That inherits from the object, so that its type can be
// told as before, and its fields are answered by what the declared type would write.

/** A value as it was returned, as its declared type has it, and as that writes it. */
interface Forms<Original = unknown, Value = unknown> {
  readonly original: Original;
  readonly value: Value;
  readonly written: unknown;
}

type Filtered = Forms<object, Members>;

const standIns = new WeakMap<object, Filtered>();

export function filteredBehind(source: unknown): Filtered | undefined {
  return standIns.get(source as object);
}

/** The function that applies the `@Returns` of a field's method, if that has one. */
export function filterFor({
  route,
  type,
}: OutputField): ((result: unknown, caller: unknown) => unknown) | undefined {
  const returns = route && returnsOf(route);
  if (!returns) return undefined;
  // The schema says by itself which fields may be null.
  const writer = new DeclaredWriter(route.name, returns, WITHOUT_SERIALIZER, 'ignore');
  const filter = (original: unknown, caller: unknown): unknown =>
    original == null ? original : present(type, { original, ...writer.convert(original, caller) });

  // GraphQL takes any iterable for a list, and waits for each item. One that is an error fails by itself.
  const filterList = (items: unknown[], caller: unknown): unknown => {
    const shown = filter(
      items.map((item) => (item instanceof Error ? null : item)),
      caller,
    ) as unknown[];
    return items.map((item, index) => (item instanceof Error ? item : shown[index]));
  };
  return (result, caller) => {
    if (result instanceof Error) return result;
    if (!Array.isArray(returns.type) || !isObject(result) || !(Symbol.iterator in result))
      return filter(result, caller);
    const items = [...(result as unknown as Iterable<unknown>)];
    return items.some(isThenable)
      ? Promise.all(items.map(orItsError)).then((all) => filterList(all, caller))
      : filterList(items, caller);
  };
}

function orItsError(item: unknown): Promise<unknown> {
  return Promise.resolve(item).catch((error: unknown) =>
    error instanceof Error ? error : new Error(String(error)),
  );
}

/** The value of a field in a filtered object. A schema may call it by its wire name. */
export function pick(object: Filtered, { property, type }: OutputField): unknown {
  const { fields } = schemaOf(object.value);
  const field =
    fields.find(({ name }) => name === property) ??
    fields.find(({ to }) => to.length === 1 && to[0] === property);
  if (!field) return valueIn(object.written, [property]) ?? null;
  const written = valueIn(object.written, field.to);
  // Nest would put the field's default in the place of undefined.
  if (written === undefined) return object.value[field.name] === undefined ? undefined : null;
  if (isMapped(field, 'output')) return written;
  const part = partOf(object, field.name, written);
  // Where no type describes them, the copies of models were written as any plain data is.
  const restored =
    isObject(written) && !partsOf(field.type).some(modelOf) ? withOriginals(part.original) : part.original;
  return restored === part.original ? present(type, part) : writeModels(restored);
}

/** What a field's own resolver hands on of a filtered parent stays filtered. Anything else is its own answer. */
export function stillFiltered(result: unknown, parent: Filtered, field: OutputField): unknown {
  const isDeclared = schemaOf(parent.value).fields.some(({ name }) => name === field.property);
  if (isDeclared && result != null && result === (parent.original as Members)[field.property])
    return pick(parent, field);
  if (!isObject(result) || kindOf(field.type) === 'Scalar') return result;
  const known = new Map(objectsIn(parent).map((each) => [each.original, each]));
  const swap = (item: unknown): unknown =>
    Array.isArray(item) ? item.map(swap) : known.has(item) ? present(field.type, known.get(item)!) : item;
  return swap(result);
}

/** The objects that were written as models in a value, which may be one itself. */
function objectsIn(forms: Forms): Forms[] {
  if (Array.isArray(forms.written)) return itemsOf(forms).flatMap(objectsIn);
  if (!isObject(forms.written) || !isModelInstance(forms.value)) return [];
  const inner = schemaOf(forms.value as object).fields.flatMap(({ name, to }) => {
    const written = valueIn(forms.written, to);
    return isObject(written) ? objectsIn(partOf(forms, name, written)) : [];
  });
  return [forms, ...inner];
}

function partOf({ original, value }: Forms, name: string, written: unknown): Forms {
  return {
    original: isObject(original) ? readProperty(original, name) : undefined,
    value: (value as Members)[name],
    written,
  };
}

function itemsOf({ original, value, written }: Forms): Forms[] {
  const [originals, values] = [original, value].map((list) =>
    Array.isArray(list) || list instanceof Set ? [...list] : [],
  );
  return (written as unknown[]).map((item, index) => ({
    original: originals![index],
    value: values![index],
    written: item,
  }));
}

/** What GraphQL gets for a value. */
function present(type: GraphqlType, forms: Forms): unknown {
  const { original, value, written } = forms;
  if (Array.isArray(written)) return itemsOf(forms).map((item) => present(type, item));
  // A scalar of the app's, such as that of a date, does its own converting.
  if (!isObject(written)) return isCustomScalar(type) && written != null ? value : written;
  if (!isModelInstance(value) || kindOf(type) === 'Scalar') return written;
  const source = isObject(original) ? original : (value as object);
  const standIn = Object.create(source) as object;
  standIns.set(standIn, { original: source, value: value as Members, written });
  return standIn;
}
