import { misuse } from '../issues/errors';
import type { EntityOptions } from './options';

/** Splits at dots. A backslash before a dot or a backslash makes it part of the key. */
export function splitPath(path: string): string[] {
  const keys = [''];
  for (const [token] of path.matchAll(/\\[.\\]|[^]/g)) {
    if (token === '.') keys.push('');
    else keys[keys.length - 1] += token.at(-1)!;
  }
  return keys;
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
