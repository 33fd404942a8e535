import { misuse, ValidationError } from '../issues/errors';
import { Load } from '../load/load';
import type { Loose } from '../shared/objects';
import { link, toType, type TypeSpec } from '../types/spec';
import { Unknown } from '../types/unknown';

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
    return function (...args) {
      const load = new Load({}, 'values');
      types.forEach((type, index) => {
        const mark = load.count;
        if (type !== Unknown) args[index] = link(type).read(args[index], load, 0);
        load.locate(mark, index);
      });
      if (load.count) throw new ValidationError(load.issues(), `arguments to ${String(name)}`);
      return method.apply(this, args);
    };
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
