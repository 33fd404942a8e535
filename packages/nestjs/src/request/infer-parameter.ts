import { isModel, type TypeSpec } from 'entt-models';
import type { EnTTPipeOptions } from '../options';
import { Parameter, type Place } from './parameter';

/** All that Nest knows of a parameter. */
export interface Reflected {
  readonly place: Place;
  readonly key: string | undefined;
  /** What the compiler left of its TypeScript type. */
  readonly metatype: unknown;
}

/** `String` is not here: text needs no conversion, and reading it would turn a blank into undefined. */
const SCALARS: readonly unknown[] = [Number, Boolean, Date, BigInt];

/** The parameter, if its type is declared or survived compilation. */
export function inferParameter(
  { place, key, metatype }: Reflected,
  options: EnTTPipeOptions,
): Parameter | undefined {
  if (options.type !== undefined) return new Parameter(place, key, { ...options, type: options.type });
  const type = metatype as TypeSpec;
  if (isModel(metatype)) return new Parameter(place, key, { ...options, type });
  if (key === undefined || !SCALARS.includes(metatype)) return undefined;
  // `page: number` and `page?: number` compile to the same, so absence cannot be refused.
  const { context, patch, ...rest } = options;
  return new Parameter(place, key, { optional: true, ...rest, type }, place === 'param' && !options.optional);
}

/**
 * Whether the type may have named a model that nobody will check. `Line[]` compiles to `Array`, an interface or
 * a union to `Object`, a class from `import type` to `Function`, and one in an import cycle to undefined.
 */
export function isErased({ place, key, metatype }: Reflected): boolean {
  // One key of a URL that compiled to `Object` is nearly always `string | undefined`, so it gets only a warning.
  if (metatype === Object) return key === undefined || place === 'body';
  return metatype === undefined || metatype === Array || metatype === Function;
}

const DECORATORS = { body: 'Body', query: 'Query', param: 'Param', headers: 'Headers' };

/** A parameter as its source spells it: `@Query('ids')`. */
export function spell({ place, key }: Omit<Reflected, 'metatype'>, decorator = DECORATORS[place]): string {
  return `@${decorator}(${key === undefined ? '' : `'${key}'`})`;
}
