import { defining, misuse } from '../issues/errors';
import type { EntityOptions } from '../schema/options';
import { declarationOf, override } from '../schema/registry';
import type { Class } from '../shared/objects';
import { declarations } from '../types/model';
import { beginEntity, finishEntity, valuesAmong } from './construction';

const OPTIONS = ['name', 'naming', 'unknownKeys', 'contexts', 'subtypes', 'rules', 'extensions'];

/** Gives a class its options, finishes each instance after its field initializers, and allows `new Model(values)`. */
export function Entity(options: EntityOptions = {}): <C extends Class>(target: C, context?: unknown) => C {
  return (target) => {
    const declaration = declarationOf(target);
    defining(target.name, () => {
      for (const key of Object.keys(options))
        if (!OPTIONS.includes(key)) misuse(`there is no option "${key}"`);
      for (const [name, { include, exclude }] of Object.entries(options.contexts ?? {})) {
        if (include && exclude) misuse(`context "${name}": give include or exclude, not both`);
      }
    });
    declaration.options = override(declaration.options, options);
    declaration.wrapped ??= target;

    // The wrapper only passes arguments on, so it need not know their types.
    const Base = target as unknown as new (...args: unknown[]) => object;
    const Wrapper = class extends Base {
      constructor(...args: unknown[]) {
        const construction = beginEntity(new.target, args.length > 0);
        try {
          super(...args);
        } finally {
          construction?.end();
        }
        if (construction) finishEntity(this, Wrapper, construction.values ?? valuesAmong(args, target));
      }
    };
    Object.defineProperty(Wrapper, 'name', { value: target.name });
    declarations.set(Wrapper, declaration);
    declaration.wrapper = Wrapper;
    return Wrapper as unknown as typeof target;
  };
}
