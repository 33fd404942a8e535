import {
  DefinitionError,
  defineModel,
  isModel,
  parseAsync,
  parsePatchAsync,
  type PatchOptions,
  type TypeSpec,
} from 'entt-models';
import type { EnTTPipeOptions } from '../options';
import { refusalOf } from './bad-request';

/** The part of a request that a parameter is taken from. */
export type Place = 'body' | 'query' | 'param';

type Fields = Record<string, unknown>;
type Model = new () => Fields;

/** What stands behind a parameter's own options: the request's scope, or nothing but the default 400. */
export interface Surroundings {
  readonly options: PatchOptions;
  readonly exceptionFor: NonNullable<EnTTPipeOptions['exceptionFactory']>;
}

/** A handler's parameter whose type is known. */
export class Parameter {
  /** The type of the whole place. For `@Query('page')` that is a model of one field, so paths start at `page`. */
  readonly type: TypeSpec;
  private readonly loadOptions: PatchOptions;

  constructor(
    readonly place: Place,
    readonly key: string | undefined,
    readonly declared: EnTTPipeOptions & { type: TypeSpec },
  ) {
    const { type, patch, optional, exceptionFactory, onErasedType, ...loadOptions } = declared;
    if (patch && (key !== undefined || !isModel(type))) {
      throw new DefinitionError('patch needs a model class as its type, and a parameter without a key');
    }
    const contexts = declared.context === undefined ? {} : { [declared.context]: {} };
    this.type =
      key === undefined
        ? type
        : defineModel('Parameter', { [key]: { type, optional: !!optional } }, { contexts });
    this.loadOptions = Object.fromEntries(
      Object.entries(loadOptions).filter(([, value]) => value !== undefined),
    );
  }

  /** Reads the parameter out of the whole body, query or path parameters. */
  async read(whole: unknown, source: PatchOptions['source'], surroundings: Surroundings): Promise<unknown> {
    const { type, key, declared } = this;
    if (whole === undefined && declared.optional) return undefined;
    const options = { source, ...surroundings.options, ...this.loadOptions };
    try {
      // The casts: the constructor has seen to it that the type is a model in both cases.
      if (key !== undefined) return (await parseAsync(type as Model, only(key, whole), options))[key];
      if (declared.patch) return await parsePatchAsync(type as Model, whole, options);
      return await parseAsync(type, whole, options);
    } catch (error) {
      throw refusalOf(error, declared.exceptionFactory ?? surroundings.exceptionFor);
    }
  }
}

/** Drops the keys of other parameters, which are not unknown keys. `ids[]` and `filter[city]` belong to their key. */
function only(key: string, whole: unknown = {}): unknown {
  if (typeof whole !== 'object' || whole === null || Array.isArray(whole) || ArrayBuffer.isView(whole)) {
    return whole;
  }
  const result = Object.create(null) as Fields;
  for (const name of Object.keys(whole)) {
    if (name === key || name.startsWith(`${key}[`)) result[name] = (whole as Fields)[name];
  }
  return result;
}
