import { toJsonSchema, type JsonSchema, type TypeSpec } from 'entt-models';
import { isObject, remember } from '../shared';

// What a result must have is read from the same schema that the OpenAPI document shows.

/** Gives the path of the first required field that written data lacks. */
export type FindLack = (written: unknown) => PropertyKey[] | undefined;

interface Schema {
  readonly $ref?: string;
  readonly type?: string;
  readonly enum?: readonly unknown[];
  readonly anyOf?: readonly Schema[];
  readonly oneOf?: readonly Schema[];
  readonly allOf?: readonly Schema[];
  readonly required?: readonly string[];
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly additionalProperties?: Schema | boolean;
  readonly items?: Schema | boolean;
  readonly prefixItems?: readonly Schema[];
}

export function lackFinderFor(type: TypeSpec, context: string | undefined): FindLack | undefined {
  const { $defs = {}, ...root } = toJsonSchema(type, {
    io: 'output',
    context,
    refPrefix: '',
  }) as JsonSchema & {
    $defs?: Record<string, Schema>;
  };
  const finders = new Map<string, FindLack | null>();
  // The `otherwise` of a union is its model, and then what its tag must not be.
  const resolve = (schema: Schema): Schema => {
    const { $ref } = schema.allOf?.[0] ?? schema;
    return $ref === undefined ? schema : $defs[$ref]!;
  };

  function finderFor(schema: Schema | boolean | undefined): FindLack | undefined {
    if (!isObject(schema)) return undefined;
    const { $ref, type } = schema as Schema;
    const options = optionsOf(schema);
    // Made at first use, as a model may hold itself.
    if ($ref !== undefined)
      return (value) => remember(finders, $ref, () => finderFor($defs[$ref]) ?? null)?.(value);
    if (options) return unionFinder(options.map(resolve));
    return type === 'array' ? listFinder(schema) : type === 'object' ? objectFinder(schema) : undefined;
  }

  function objectFinder({ required = [], properties = {}, additionalProperties }: Schema): FindLack {
    const fields = Object.entries(properties)
      .map(([key, schema]) => ({
        key,
        isRequired: required.includes(key),
        isNullable: takesNull(resolve(schema)),
        find: finderFor(schema),
      }))
      .filter(({ isRequired, find }) => isRequired || find);
    const findInEntry = itemFinder(additionalProperties);
    return (value) => {
      if (!isObject(value)) return undefined;
      for (const { key, isRequired, isNullable, find } of fields) {
        const item = value[key];
        const lack = item == null ? isRequired && !(item === null && isNullable) && [] : find?.(item);
        if (lack) return [key, ...lack];
      }
      return (
        findInEntry &&
        findAmong(Object.keys(value), (key) =>
          Object.hasOwn(properties, key) ? undefined : findInEntry(value[key]),
        )
      );
    };
  }

  function listFinder({ items, prefixItems = [] }: Schema): FindLack | undefined {
    const [find, ...places] = [items, ...prefixItems].map(itemFinder);
    if (!find && !places.some(Boolean)) return undefined;
    return (value) =>
      Array.isArray(value)
        ? findAmong(value.keys(), (index) => (places[index] ?? find)?.(value[index]))
        : undefined;
  }

  /** For an item of a list, or an entry of a record. */
  function itemFinder(schema: Schema | boolean | undefined): FindLack | undefined {
    const inner = finderFor(schema);
    return isObject(schema) && !takesNull(resolve(schema))
      ? (item) => (item == null ? [] : inner?.(item))
      : inner;
  }

  /** A value is whole if it is whole as any option that it may be. */
  function unionFinder(schemas: readonly Schema[]): FindLack | undefined {
    const options = schemas
      .filter(({ type }) => !type || type === 'object' || type === 'array')
      .map((schema) => ({ schema, find: finderFor(schema) }));
    if (!options.length) return undefined;
    return (value) => {
      const lacks = options.filter(({ schema }) => mayBe(schema, value)).map(({ find }) => find?.(value));
      return lacks.every(Boolean) ? lacks[0] : undefined;
    };
  }

  function takesNull(schema: Schema): boolean {
    return optionsOf(schema)?.map(resolve).some(takesNull) ?? [schema.type ?? 'null'].flat().includes('null');
  }

  return finderFor(root);
}

/** Beside properties, the options are those of a rule such as `exactlyOneOf`, and not of a union. */
function optionsOf({ properties, anyOf, oneOf }: Schema): readonly Schema[] | undefined {
  return properties ? undefined : (anyOf ?? oneOf);
}

function findAmong<K extends PropertyKey>(
  keys: Iterable<K>,
  find: (key: K) => PropertyKey[] | undefined,
): PropertyKey[] | undefined {
  for (const key of keys) {
    const lack = find(key);
    if (lack) return [key, ...lack];
  }
  return undefined;
}

function mayBe({ type, properties = {} }: Schema, value: unknown): boolean {
  if (!isObject(value) || (type && (type === 'array') !== Array.isArray(value))) return false;
  return Object.entries(properties).every(
    ([key, tag]) => tag.enum?.length !== 1 || (value[key] ?? tag.enum[0]) === tag.enum[0],
  );
}
