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

/** Whether a name in a query or a form has brackets, as `a[b]` and `a[]` do. */
export function isNestedName(name: string): boolean {
  return name.charCodeAt(name.length - 1) === 93 /* ] */ && name.indexOf('[') > 0;
}

export function keysOfName(name: string, most?: number): string[] {
  return isNestedName(name) ? name.slice(0, -1).split(/\]?\[/, most) : [name];
}
