import { assertOptions, defining, misuse } from '../issues/errors';
import { inheritOptions, lineageOf } from '../schema/inheritance';
import type { EntityOptions } from '../schema/options';
import { declarationOf, type EntityCode } from '../schema/registry';
import { unionType } from '../schema/union';
import { type Class, isAsyncFunction, type Members, override, toList } from '../shared/objects';
import { createModelType, declarations } from '../types/model';
import { toType } from '../types/spec';
import type { Union } from '../types/type';
import type { EntityDecorator, EntityOptionsWith } from '../typing/decorators';
import { startWatching } from '../watch/model-node';
import { factoryFor } from './constructed';
import { beginEntity, finishEntity, valuesAmong } from './construction';
import { changesIn, contextsOf, withContexts } from './contexts';
import { versionOf } from './migrations';
import { takeOver } from './other-decorators';
import { restOf } from './rest';

const ENTITY_CODE: EntityCode = {
  wireName,
  startWatching,
  subtypeUnion,
  contextsOf,
  changesIn,
  restOf,
  versionOf,
  factoryFor,
};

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
      ...(options.rest && { unknownKeys: 'keep' }),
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

const HOOKS = /^(field|created|[gs]et|(before|after)Watchers)$/;

/** An extension may have members of its own, so only a name close to a hook's is taken for a mistake. */
const NEARLY_HOOKS = /^(on)?(fields?|created?|[gs]et(ter)?|(before|after)Watch(ers?)?)$/i;

/** Refuses the options of a class that would have no effect as they are written. */
function assertEntityOptions(options: EntityOptions): void {
  assertOptions(
    options,
    /^(name|description|naming|unknownKeys|rest|contexts|subtypes|rules|extensions|construct|migrations|versionKey)$/,
  );
  const { construct, migrations = [], rest, unknownKeys = 'keep' } = options;
  if ('rest' in options) toType(rest);
  if (rest && unknownKeys !== 'keep') misuse(`with rest no key is unknown, so leave out unknownKeys`);
  const isPlainFunction = (value: unknown): boolean => typeof value === 'function' && !isAsyncFunction(value);
  if (!Array.isArray(migrations) || !migrations.every(isPlainFunction))
    misuse('migrations must be a list of functions, none of them async');
  if (construct !== undefined && !isPlainFunction(construct))
    misuse('construct must be a function that is not async');
  for (const [name, { include, exclude }] of Object.entries(options.contexts ?? {})) {
    if (include && exclude) misuse(`context "${name}": give include or exclude, not both`);
  }
  toList(options.extensions ?? []).forEach(assertExtension);
}

function assertExtension(extension: unknown): void {
  // A class may have its hooks as static methods.
  const members = Object(extension) as Members;
  const keys = Object.getOwnPropertyNames(members);
  if (typeof extension === 'function' && !keys.some((key) => HOOKS.test(key)))
    misuse('an extension is an object with hooks; if a function makes it, call the function');
  for (const key of keys) {
    if (NEARLY_HOOKS.test(key) && !HOOKS.test(key) && typeof members[key] === 'function')
      misuse(
        `an extension has no hook "${key}" (there are field, created, set, get, beforeWatchers and afterWatchers)`,
      );
  }
}

export function wireName(name: string, naming: EntityOptions['naming']): string {
  if (naming === undefined) return name;
  if (typeof naming === 'function') return naming(name);
  if (naming === 'PascalCase') return name.replace(/^./, (first) => first.toUpperCase());
  const separator = naming === 'snake_case' ? '_' : naming === 'kebab-case' ? '-' : undefined;
  if (!separator) misuse(`naming must be 'snake_case', 'kebab-case', 'PascalCase' or a function`);
  // A word starts at a capital after a lower-case letter or digit, or at the last capital of an acronym.
  return name.replace(/[a-z\d](?=[A-Z])|[A-Z](?=[A-Z][a-z])/g, `$&${separator}`).toLowerCase();
}
