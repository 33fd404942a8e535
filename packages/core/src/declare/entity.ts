import { defining, misuse } from '../issues/errors';
import type { EntityCode } from '../schema/entity-code';
import { inheritOptions, lineageOf, withContexts } from '../schema/inheritance';
import type { EntityOptions } from '../schema/options';
import { declarationOf } from '../schema/registry';
import { type Class, override } from '../shared/objects';
import { createModelType, declarations } from '../types/model';
import type { Union } from '../types/type';
import { unionType } from '../types/union';
import type { EntityDecorator, EntityOptionsWith } from '../typing/entity-decorator';
import { startWatching } from '../watch/observe';
import { factoryFor } from './constructed';
import { beginEntity, finishEntity, valuesAmong } from './construction';
import { assertEntityOptions } from './entity-options';
import { versionOf } from './migrations';
import { takeOver } from './other-decorators';

const ENTITY_CODE: EntityCode = { startWatching, subtypeUnion, versionOf, factoryFor };

/** Gives a class its options, finishes each instance after its field initializers, and allows `new Model(values)`. */
export function Entity<const Contexts extends EntityOptions['contexts'] = undefined>(
  options?: EntityOptionsWith<Contexts>,
): EntityDecorator<Contexts>;
export function Entity(options: EntityOptions = {}): (target: Class) => unknown {
  // Without its parentheses, the class would be replaced with the decorator.
  if (typeof options !== 'object')
    misuse(`write @Entity() or @Entity({ name }); an ORM's Entity is another decorator`);
  return (target) => {
    const declaration = declarationOf(target);
    defining(target.name, () => assertEntityOptions(options));
    const { rules = [], extensions = [], contexts } = declaration.options;
    // With two of these decorators on a class, the lists add up, as they do from a parent class.
    declaration.options = {
      ...override(declaration.options, options),
      rules: rules.concat(options.rules ?? []),
      extensions: extensions.concat(options.extensions ?? []),
      contexts: withContexts(contexts, options.contexts, [...declaration.fields.keys()]),
    };
    declaration.wrapped ??= target;
    declaration.entityCode = ENTITY_CODE;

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
    takeOver(target, Wrapper);
    declarations.set(Wrapper, declaration);
    declaration.wrapper = Wrapper;
    return Wrapper;
  };
}

function subtypeUnion(model: Class, pick: Union['pick']): Union {
  const parts = concreteSubtypes(model).map((each) => createModelType(each, true));
  return unionType(parts, pick);
}

/** A subtype with subtypes of its own stands for those. A class that lists itself is one of the choices. */
function concreteSubtypes(model: Class): Class[] {
  const listed = inheritOptions(model, lineageOf(model)).subtypes?.();
  if (listed?.length === 0) misuse('subtypes is empty');
  return (listed ?? [model]).flatMap((subtype) => {
    if (subtype === model) return subtype;
    return subtype?.prototype instanceof model
      ? concreteSubtypes(subtype)
      : misuse('a subtype must extend it');
  });
}
