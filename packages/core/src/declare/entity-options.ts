import { assertOptions } from '../issues/call-options';
import { misuse } from '../issues/errors';
import type { EntityOptions } from '../schema/options';
import { isAsyncFunction, type Members, toList } from '../shared/objects';

const HOOKS = /^(field|created|[gs]et|(before|after)Watchers)$/;

/** An extension may have members of its own, so only a name close to a hook's is taken for a mistake. */
const NEARLY_HOOKS = /^(on)?(fields?|created?|[gs]et(ter)?|(before|after)Watch(ers?)?)$/i;

/** Refuses the options of a class that would have no effect as they are written. */
export function assertEntityOptions(options: EntityOptions): void {
  assertOptions(
    options,
    /^(name|description|naming|unknownKeys|contexts|subtypes|rules|extensions|construct|migrations|versionKey)$/,
  );
  const { construct, migrations = [] } = options;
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
