import { misuse, NO_OPTIONS, ValidationError } from '../issues/errors';
import { isPending, settle } from '../issues/report';
import { valuesMode } from '../load/mode';
import { Call } from '../plan/call';
import { isAsyncFunction, type Loose } from '../shared/objects';
import { link, toType, type TypeSpec } from '../types/spec';
import { Unknown } from '../types/unknown';
import { copyMetadata } from './other-decorators';

type Method = (this: Loose, ...args: Loose[]) => Loose;

type ParamsDecorator = {
  (prototype: object, name: string | symbol, descriptor: PropertyDescriptor): void;
  <M extends Method>(method: M, context: ClassMethodDecoratorContext): M;
};

/**
 * Checks a method's arguments at each call, as `create` checks values: an instance is validated, and a plain
 * object becomes one. `Unknown` lets an argument through untouched.
 */
export function Params(...specs: TypeSpec[]): ParamsDecorator {
  const types = specs.map(toType);
  const guard = (method: unknown, name: string | symbol): Method => {
    if (typeof method !== 'function') misuse(`@Params belongs on a method, and ${String(name)} is not one`);
    const isAsync = isAsyncFunction(method);
    const checkThenCall = (self: unknown, args: unknown[]): unknown => {
      const call = new Call(NO_OPTIONS, isAsync ? 'await' : 'refuse');
      const mode = valuesMode().with('instances', 'keep');
      types.forEach((type, index) => {
        const mark = call.count;
        if (type !== Unknown) args[index] = call.walk(mode.readerOf(link(type)), args[index]);
        call.locate(mark, index);
      });
      const proceed = (): unknown => {
        const issues = call.issues();
        if (issues.length) throw new ValidationError(issues, `arguments to ${String(name)}`);
        return method.apply(self, args);
      };
      return isPending(call) ? settle(call).then(proceed) : proceed();
    };
    // A proxy has the method's name, length and properties. An async method reports through its promise.
    const guarded = new Proxy(method as Method, {
      apply: isAsync
        ? async (_, self, args) => checkThenCall(self, args)
        : (_, self, args) => checkThenCall(self, args),
    });
    copyMetadata(method, guarded);
    return guarded;
  };
  return (
    target: unknown,
    second: string | symbol | ClassMethodDecoratorContext,
    descriptor?: PropertyDescriptor,
  ): Loose =>
    typeof second === 'object'
      ? guard(second.kind === 'method' && target, second.name)
      : { ...descriptor, value: guard(descriptor?.value, second) };
}
