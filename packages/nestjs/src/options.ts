import type { Issue, LoadOptions, Messages, PatchOptions, TypeSpec } from 'entt-models';

/** What the requests of Express and Fastify have in common. A callback may ask for its platform's own type. */
export interface HttpRequest {
  readonly headers: Readonly<Record<string, string | string[] | undefined>>;
}

/** The options that the module sets for all parameters and a pipe for its own. */
interface SharedOptions extends Pick<LoadOptions, 'unknownKeys' | 'limits'> {
  /** What to do about a parameter that cannot be checked because the compiler erased its type. Default `throw`. */
  onErasedType?: 'throw' | 'warn' | undefined;
  /**
   * Makes the exception for bad input in another library's form, as `classValidatorErrors(options)` does. `refusal`
   * gives Nest's exception for a status. It may be async, and takes the place of `exceptionFactory`.
   */
  errors?:
    ((issues: Issue[], refusal: (status: number, message?: unknown) => unknown) => unknown) | undefined;
}

export interface EnTTModuleOptions extends SharedOptions {
  /** Makes a 500 of a result that lacks a field which its `@Returns` requires. Otherwise the route logs that once. */
  checkResults?: boolean | undefined;
  /** Chooses the language of a request's issues. Undefined keeps the default messages. */
  messagesFor?(request: HttpRequest): Messages | undefined;
  /** Makes the exception for bad input, in place of the default 400. It may be async. */
  exceptionFactory?(issues: Issue[], request: HttpRequest): unknown;
}

export interface EnTTPipeOptions extends SharedOptions, Omit<PatchOptions, 'skipAsync'> {
  /** What the parameter holds, such as `[Line]` or `unionOf(Card, Invoice)`. Default: its TypeScript type. */
  type?: TypeSpec | undefined;
  /** Read the changes to a model, as `parsePatch` does. */
  patch?: boolean | undefined;
  /** Whether a patch may also come as a JSON Patch. Default: only if nothing but the parameter can see the body. */
  jsonPatch?: boolean | undefined;
  /** The parameter may be absent. */
  optional?: boolean | undefined;
  /** Makes the exception for bad input, in place of the default 400. It may be async. */
  exceptionFactory?: ((issues: Issue[]) => unknown) | undefined;
}
