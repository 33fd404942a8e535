import {
  DefinitionError,
  defineModel,
  isModel,
  parseAsync,
  parsePatchAsync,
  type Issue,
  type PatchOptions,
  type TypeSpec,
} from 'entt-models';
import type { EnTTPipeOptions } from '../options';
import { isObject, type Members } from '../shared';
import { refusalOf } from './bad-request';

/** The part of a request that a parameter is taken from. A message and a resolver's arguments are a `body`. */
export type Place = 'body' | 'query' | 'param' | 'headers';

export type Source = NonNullable<PatchOptions['source']>;

type Model = new () => Members;

/** What stands behind a parameter's own options: the request's scope, or nothing but the default 400. */
export interface Surroundings {
  readonly options: PatchOptions;
  exceptionFor(issues: Issue[]): unknown;
}

/** A handler's parameter whose type is known. */
export class Parameter {
  /** The type of the whole place. For `@Query('page')` that is a model of one field, so paths start at `page`. */
  readonly type: TypeSpec;
  /** The same for a key that is there, and so must not be blank. */
  private readonly presentType: TypeSpec | undefined;
  /** The key that a query or a form nests this one in: `page` for `page[size]`. */
  private readonly outerKey: string | undefined;
  readonly loadOptions: PatchOptions | undefined;

  constructor(
    readonly place: Place,
    readonly key: string | undefined,
    readonly declared: EnTTPipeOptions & { type: TypeSpec },
    refusesBlank = false,
  ) {
    const {
      type,
      patch,
      jsonPatch,
      optional = false,
      exceptionFactory,
      errors,
      onErasedType,
      ...loadOptions
    } = declared;
    if (patch && (key !== undefined || !isModel(type))) {
      throw new DefinitionError('patch needs a model class as its type, and a parameter without a key');
    }
    const contexts = declared.context === undefined ? {} : { [declared.context]: {} };
    const holder = (optional: boolean): TypeSpec =>
      key === undefined ? type : defineModel('Parameter', { [key]: { type, optional } }, { contexts });
    this.type = holder(optional);
    this.presentType = refusesBlank ? holder(false) : undefined;
    this.outerKey = key?.replace(/(?<=.)\[.*\]$/, '');
    const given = Object.entries(loadOptions).filter(([, value]) => value !== undefined);
    this.loadOptions = given.length ? Object.fromEntries(given) : undefined;
  }

  /** Reads the parameter out of the whole body, query or path parameters. Gives a promise, or undefined. */
  read(whole: unknown, source: Source, surroundings: Surroundings): Promise<unknown> | undefined {
    const { key, declared } = this;
    if (whole === undefined && declared.optional) return undefined;
    const { unknownKeys, limits, messages, services, records } = surroundings.options;
    const options: PatchOptions = { source, unknownKeys, limits, messages, services };
    if (records) options.records = records;
    if (this.loadOptions) Object.assign(options, this.loadOptions);
    const refuse = (error: unknown): Promise<never> => this.refuse(error, surroundings);
    // The casts: the constructor has seen to it that the type is a model in both cases.
    if (declared.patch) return parsePatchAsync(this.type as Model, whole, options).catch(refuse);
    if (key === undefined) return parseAsync(this.type, whole, options).catch(refuse);
    const type =
      this.presentType && isObject(whole) && whole[key] !== undefined ? this.presentType : this.type;
    const input = only(options.source === 'json' ? key : this.outerKey!, whole);
    return parseAsync(type as Model, input, options).then((holder) => holder[key], refuse);
  }

  /** Rejects with the exception for an error that came out of reading it. */
  async refuse(error: unknown, surroundings: Surroundings): Promise<never> {
    const { exceptionFactory } = this.declared;
    throw await refusalOf(
      error,
      exceptionFactory ? { exceptionFor: exceptionFactory } : surroundings,
      this.type,
    );
  }
}

/** Drops the keys of other parameters, which are not unknown keys. `ids[]` and `filter[city]` belong to their key. */
function only(key: string, whole: unknown = {}): unknown {
  if (!isObject(whole) || Array.isArray(whole) || ArrayBuffer.isView(whole)) return whole;
  const result = Object.create(null) as Members;
  for (const name of Object.keys(whole)) {
    if (name === key || name.startsWith(`${key}[`)) result[name] = whole[name];
  }
  return result;
}
