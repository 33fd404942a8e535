import { UseInterceptors } from '@nestjs/common';
import { DefinitionError, type InContext, type Infer, type TypeSpec } from 'entt-models';
import type { Contexts } from './declared';
import { ReturnsInterceptor } from './interceptor';
import type { HandlerMistake, IsStrict, Mistake } from './returns-typing';

export interface ReturnsOptions {
  /**
   * The context to write the result in, or a list of them. A function chooses for each result, and is not async.
   * It may ask for its platform's own type of request.
   */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- `unknown` would forbid an annotation, and reading without one.
  context?: Contexts | ((request: any, result: any) => Contexts);
}

type DecoratorFor<S, Context> = IsStrict extends true ? Returns.Decorator<S, Context> : MethodDecorator;

/**
 * Declares what a route answers with. Only the fields of that type are sent, even if the handler gives a subclass
 * or a plain row, and the OpenAPI document shows it.
 */
export function Returns<const S extends TypeSpec>(type: S): DecoratorFor<S, undefined>;
export function Returns<const S extends TypeSpec, const Given = unknown>(
  type: S,
  options?: InContext<ReturnsOptions, Infer<S>, Given>,
): DecoratorFor<S, 'context' extends keyof Given ? Given['context'] : string>;
export function Returns(type: TypeSpec, { context }: ReturnsOptions = {}): MethodDecorator {
  if (type === undefined) {
    throw new DefinitionError(
      'The type of @Returns is undefined; if its import is circular, write () => Model',
    );
  }
  return UseInterceptors(new ReturnsInterceptor(type, context));
}

// eslint-disable-next-line @typescript-eslint/no-namespace -- It gives the type a name in declaration files, with no export of its own.
export declare namespace Returns {
  /** What `Returns` gives under the strict checks: a `MethodDecorator` that holds the handler's result to the type. */
  interface Decorator<S, Context> {
    /**
     * Applies only to a mistake, and returns the message. A decorator may not return that, so the compiler prints it.
     * Where a type parameter leaves the check undecided, this does not apply.
     */
    <Handler, Name extends string | symbol>(
      target: object,
      name: Name,
      descriptor: TypedPropertyDescriptor<Handler> &
        ([HandlerMistake<S, Context, Handler>] extends [never] ? never : unknown),
    ): 0 extends 1 & Handler
      ? ReturnType<MethodDecorator>
      : Mistake<`${Name & string}: result${HandlerMistake<S, Context, Handler> & string}`>;
    <Handler>(
      target: object,
      name: string | symbol,
      descriptor: TypedPropertyDescriptor<Handler>,
    ): TypedPropertyDescriptor<Handler> | void;
  }
}
