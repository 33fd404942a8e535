import { childAt } from '../compare/contents';
import { areEqual, areEqualIn } from '../compare/equal';
import { construct } from '../instance/construct';
import { assertOptions, misuse, NO_OPTIONS, ValidationError } from '../issues/errors';
import type { Key } from '../issues/issue';
import { AS_GIVEN, lenientCall, readLeniently } from '../load/lenient';
import { castAssigned } from '../load/mode';
import { loadMode } from '../load/options';
import type { Field } from '../schema/field';
import { peekDeclaration } from '../schema/registry';
import { schemaOfInstance } from '../schema/schema';
import { tagOf } from '../schema/tags';
import { mayCross, type View, viewOf } from '../schema/view';
import {
  builtInTag,
  chainOf,
  classOf,
  entriesOf,
  isBlankText,
  isCollection,
  isPlain,
  type Members,
  remember,
} from '../shared/objects';
import { extrasOf } from '../state/state';
import { peekValue } from '../state/storage';
import { isModelInstance, modelType } from '../types/model';
import { withoutNull } from '../types/nullable';
import { resolveType, type TypeSpec } from '../types/spec';
import type { Type } from '../types/type';
import { serialize } from './serialize';
import { fileIn, leavesOf, type Medium, nameOf, textFor, textOf, withValue } from './text';

export interface QueryOptions {
  /** The context that the query will be read in. */
  context?: string | undefined;
  /** The type that will read it, if that is a union. Default: the class of the instance. */
  as?: TypeSpec | undefined;
  /** Fields of the instance to leave out. */
  exclude?: readonly string[] | undefined;
  /** Also write the fields that are never sent out. Without this, one that differs from its default is refused. */
  hidden?: boolean | undefined;
}

/**
 * The query that `parse` reads back equal with `source: 'query'`, without the values that equal their defaults.
 * It throws for a value that a query cannot say. It does not validate.
 */
export function toQuery(instance: object, options: QueryOptions = NO_OPTIONS): URLSearchParams {
  assertOptions(options, /^(context|as|exclude|hidden)$/);
  if (!isModelInstance(instance)) misuse('toQuery takes an instance of a model');
  const { context, as, exclude, hidden } = options;
  const declared = as ? resolveType(as) : modelType(classOf(instance));
  const body: unknown = serialize(instance, { io: 'input', omitEmpty: false, context, exclude, hidden });

  let first: Loss | undefined;
  // Without its defaults, a model may pass for another option of a union, and a default may change from call to call.
  for (const omitsDefaults of [true, false]) {
    const medium = new Query(omitsDefaults);
    const query = medium.of(textFor(instance, body, { medium, path: [], context, declared }));
    const loss = lossIn(query, instance, declared, options);
    if (!loss) return query;
    first ??= loss;
  }
  misuse(
    `A query cannot say ${first!.path.length ? `"${first!.path.join('.')}"` : 'this instance'}: ${first!.why}`,
  );
}

/** A blank counts as absent, so one under this key shows that an object is there, and adds nothing to it. */
const ANY_KEY = '_';

/** One query in the making. */
class Query implements Medium {
  readonly name = 'A query';
  private readonly defaults = new Map<object, object>();
  /** The lists that are read as such even from one value, so that their name needs no `[]`. */
  private readonly declaredLists = new Set<unknown>();

  constructor(private readonly omitsDefaults: boolean) {}

  omits(field: Field, instance: object, declared: Type): boolean {
    if (!this.omitsDefaults || isTag(field, instance, declared)) return false;
    const schema = schemaOfInstance(instance);
    const blank = remember(this.defaults, schema, () => construct(schema, castAssigned));
    return areEqualIn(field, peekValue(instance, field), peekValue(blank, field));
  }

  model(wire: Members, { schema: { version }, stored }: View, path: readonly Key[]): unknown {
    const values = version ? withValue(wire, [version.key], undefined) : wire;
    // The version says what the values mean, so it goes wherever one of them does.
    if (Object.keys(values).length && leavesOf(values).some(([, leaf]) => leaf != null)) return wire;
    return path.length ? withValue({}, stored[0]?.paths[0] ?? [ANY_KEY], '') : undefined;
  }

  list(items: unknown[], type: Type, declared: Type): unknown {
    if (!items.length || !isFlatList(items)) return items;
    if (type.separator && !fileIn(items)) return items.map((item) => textOf(item ?? '')).join(type.separator);
    if (withoutNull(declared) === type) this.declaredLists.add(items);
    return items;
  }

  of(texts: unknown): URLSearchParams {
    const file = fileIn(texts);
    if (file) misuse(`A query cannot say "${file.join('.')}": it is a file, so exclude it or send a form`);
    const query = new URLSearchParams();
    for (const [path, leaf] of leavesOf(texts, isFlatList)) {
      if (leaf == null) continue;
      const name = nameOf(isPlain(leaf) ? [...path, ANY_KEY] : path, this);
      if (!Array.isArray(leaf)) query.append(name, isPlain(leaf) ? '' : textOf(leaf));
      else {
        const isClear = this.declaredLists.has(leaf) || name.endsWith('[]');
        // `a=` would leave the list its default, and `a[]=` is a list whose one item is skipped.
        for (const item of leaf.length ? leaf : [''])
          query.append(isClear ? name : `${name}[]`, textOf(item ?? ''));
      }
    }
    return query;
  }
}

function isFlatList(wire: unknown): boolean {
  return Array.isArray(wire) && !wire.some(isCollection);
}

/** A tag chooses the class, so it is read before there is a default. A field with one value is there to be a tag. */
function isTag({ name, type }: Field, instance: object, declared: Type): boolean {
  const families = chainOf(classOf(instance)).filter((model) => peekDeclaration(model)?.options.subtypes);
  return (
    type.values?.length === 1 ||
    (!!type.values && [declared, ...families].some((each) => tagOf(each)?.field.name === name))
  );
}

/** A value that does not come back, by property names, and what to do about it. */
interface Loss {
  readonly path: readonly Key[];
  readonly why: string;
}

const MISREAD =
  'it would be read back as another value, so give it a type of its own, or declare it as jsonText()';

function lossIn(
  query: URLSearchParams,
  instance: object,
  declared: Type,
  options: QueryOptions,
): Loss | undefined {
  const mode = loadMode({ source: 'query', context: options.context }).with('rules', false);
  const call = lenientCall(AS_GIVEN);
  try {
    const back = readLeniently(declared, query, mode, call);
    // A lenient load drops a key that `parse` would refuse.
    const stray = call.entries.find(({ problem }) => problem?.code === 'unknownKey');
    return stray ? { path: stray.path.slice(0, -1), why: MISREAD } : difference(instance, back, options);
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    return { path: error.issues[0]!.path, why: MISREAD };
  }
}

/** The first difference in what input can set. `field` is the one that holds the two values. */
function difference(value: unknown, back: unknown, options: QueryOptions, field?: Field): Loss | undefined {
  if (areEqual(value, back, field)) return undefined;
  const { context, exclude, hidden } = options;
  const under = (key: Key, { path, why }: Loss): Loss => ({ path: [key, ...path], why });

  if (isModelInstance(value) && isModelInstance(back) && classOf(value) === classOf(back)) {
    for (const { field, nested } of viewOf(classOf(value), 'input', context).stored) {
      const [own, read] = [peekValue(value, field), peekValue(back, field)];
      if (exclude?.includes(field.name) || areEqualIn(field, own, read)) continue;
      const loss = difference(own, read, { context: nested || context, hidden }, field);
      if (!loss) continue;
      if (hidden || mayCross(field.options.serialize, context)) return under(field.name, loss);
      return {
        path: [field.name],
        why: 'it is hidden, so exclude it, or pass hidden: true to show it in the URL',
      };
    }
    return difference(Object.fromEntries(extrasOf(value)), Object.fromEntries(extrasOf(back)), {});
  }

  const entries = builtInTag(value) === builtInTag(back) && entriesOf(value);
  if (entries && entriesOf(back)) {
    for (const [key, item] of entries) {
      const loss = difference(item, childAt(back, key), options, field);
      if (loss) return under(key, loss);
    }
    if (entries.length >= entriesOf(back)!.length) return undefined;
  }
  if (value != null && !isBlankText(value)) return { path: [], why: MISREAD };
  if (value === undefined)
    return { path: [], why: 'it is absent, and would get its default, so give it a value or no default' };
  const [what, type] = value === null ? ['null', 'nullable(type)'] : ['blank', 'type'];
  return {
    path: [],
    why: `it is ${what}, which counts as absent, so make that its default, or declare it as jsonText(${type})`,
  };
}
