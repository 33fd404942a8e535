import { NO_OPTIONS } from '../issues/errors';
import type { Issue, Key } from '../issues/issue';
import { isPending, settle } from '../issues/report';
import { loadMode, type LoadOptions } from '../load/options';
import { prepare } from '../load/text';
import { Call } from '../plan/call';
import { rootCell } from '../plan/mode';
import { hide, type Loose } from '../shared/objects';
import type { Infer, TypeSpec } from '../types/spec';
import type { JsonSchema } from '../types/type';
import type { IsStrict } from '../typing/keys';
import type { WireInput } from '../typing/wire';
import { describeType, type JsonSchemaOptions } from './json-schema';

// The shapes of Standard Schema and Standard JSON Schema, version 1. A type test holds them to the spec's own.

type StandardResult<T> =
  | { readonly value: T; readonly issues?: undefined }
  | {
      readonly issues: readonly {
        readonly message: string;
        readonly path: readonly Key[];
        readonly code: Issue['code'];
      }[];
    };

interface StandardOptions {
  /** Options of `parse`, or of `toJsonSchema`. */
  readonly libraryOptions?: Record<string, unknown> | undefined;
}

type Convert = (options: StandardOptions & { readonly target: string }) => JsonSchema;

/** The strict checks give a schema its real input type. Without them it fits any form and any client. */
export type InputOf<S> = IsStrict extends true ? WireInput<S> : Loose;

/** Options under which the input is the JSON that `WireInput` describes. */
type JsonOptions = LoadOptions & {
  source?: 'json' | undefined;
  context?: undefined;
  io?: 'input' | undefined;
};

export interface StandardProps<T, Input = Loose> {
  readonly version: 1;
  readonly vendor: 'entt-models';
  /** Gives a promise only if an async rule ran. Paths use wire names, as they lead into the input. */
  readonly validate: (
    value: unknown,
    options?: StandardOptions,
  ) => StandardResult<T> | Promise<StandardResult<T>>;
  readonly jsonSchema: { readonly input: Convert; readonly output: Convert };
  readonly types?: { readonly input: Input; readonly output: T } | undefined;
}

/** Any type as a Standard Schema, with its exact output type and with options of `parse` built in. */
export function standardSchema<const S extends TypeSpec>(
  spec: S,
  options?: JsonOptions,
): { readonly '~standard': StandardProps<Infer<S>, InputOf<S>> };
export function standardSchema<const S extends TypeSpec>(
  spec: S,
  options?: LoadOptions,
): { readonly '~standard': StandardProps<Infer<S>> };
export function standardSchema<const S extends TypeSpec>(
  spec: S,
  options: LoadOptions = NO_OPTIONS,
): { readonly '~standard': StandardProps<Infer<S>> } {
  // A load checks its options, and a mistake in these should not wait for the first value.
  loadMode(options);
  const convert =
    (io: LoadOptions['io'], unknownKeys?: LoadOptions['unknownKeys']): Convert =>
    ({ target, libraryOptions }) => {
      const own = { context: options.context, unknownKeys, ...libraryOptions, io, target };
      // The cast: `io` and `target` are checked there.
      const schema = describeType(spec, own as JsonSchemaOptions, true);
      // The AI SDK closes each object in place, and looks for nested ones under this name alone. It is not sent.
      hide(schema, 'definitions', schema.$defs);
      return schema;
    };
  return {
    '~standard': {
      version: 1,
      vendor: 'entt-models',
      validate(input, given) {
        const own = { ...options, ...(given?.libraryOptions as LoadOptions | undefined) };
        const mode = loadMode(own);
        const call = new Call(own, 'await');
        const value = call.walk(rootCell(spec, mode).read, prepare(input, mode, call)) as Infer<S>;
        const conclude = (): StandardResult<Infer<S>> => {
          const issues = call
            .issues()
            .map(({ message, wirePath, code }) => ({ message, path: wirePath, code }));
          return issues.length ? { issues } : { value };
        };
        return isPending(call) ? settle(call).then(conclude) : conclude();
      },
      jsonSchema: { input: convert(options.io ?? 'input', options.unknownKeys), output: convert('output') },
    },
  };
}
