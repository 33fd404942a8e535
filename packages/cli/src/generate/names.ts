// Names for declarations and properties.
import { EnTT } from 'entt-models';
import type { Model } from './shapes';

export type Naming = 'snake_case' | 'kebab-case' | 'PascalCase' | undefined;

/** What the output imports or declares, and the globals that a file which imports a model is likely to use. */
const TAKEN = `Bytes DateOnly EnTT Entity Integer JsonSchema Later Property Serializable Type Unknown Validate
  AggregateError Array ArrayBuffer Atomics BigInt Boolean DataView Date Error EvalError Function Infinity Intl Iterator
  JSON Map Math NaN Number Object Promise Proxy RangeError ReferenceError Reflect RegExp Set String Symbol SyntaxError
  TypeError URIError Uint8Array WeakMap WeakRef WeakSet
  Awaited Exclude Extract InstanceType NonNullable Omit Parameters Partial Pick Readonly Record Required ReturnType
  AbortController AbortSignal Blob Buffer Crypto Document Element Event EventTarget File FormData Headers Image Location
  Node Request Response Storage Text URL URLSearchParams WebSocket Window Worker`.split(/\s+/);

/** The keys that each naming gives back from their camel case. A word of one letter would be taken for an acronym. */
const ROUND_TRIPS = {
  snake_case: /^[a-z][a-z\d]*(_[a-z][a-z\d]+)*$/,
  'kebab-case': /^[a-z][a-z\d]*(-[a-z][a-z\d]+)*$/,
  PascalCase: /^[A-Z](?![A-Z])[a-zA-Z\d]*$/,
};

function wordsOf(text: string): string[] {
  const spelt = text.replace(/^\+(?=\d)/, 'plus ').replace(/^-(?=\d)/, 'minus ');
  const words = spelt.match(/(?:(?=\p{ID_Continue})[\p{L}\p{M}\p{Nd}])+/gu) ?? [];
  // Only a text of several words is taken to shout: `HTTP_CODE`, but not `URL`.
  return words.map((word) => (words.length > 1 && word === word.toUpperCase() ? word.toLowerCase() : word));
}

function joined(words: string[]): string {
  return words.map((word) => word.replace(/^./u, (first) => first.toUpperCase())).join('');
}

/** `prefix` goes before a name that could not begin an identifier. */
export function pascalCase(text: string, prefix = 'Model'): string {
  const name = joined(wordsOf(text));
  return /^\p{ID_Start}/u.test(name) ? name : prefix + name;
}

export function camelCase(text: string): string {
  const [first = 'field', ...others] = wordsOf(text);
  // An acronym at the start is lowered whole: `URLPath` is `urlPath`.
  const name =
    first.replace(/^\p{Lu}+(?!\p{Ll})|^\p{Lu}/u, (capitals) => capitals.toLowerCase()) + joined(others);
  return /^\p{ID_Start}/u.test(name) ? name : `_${name}`;
}

/** A name for an item of a list. */
export function singular(name: string): string {
  const one = name.replace(/ies$/, 'y').replace(/(?<=ss|x|ch|sh|tus)es$|(?<=[a-z][^isu])s$/, '');
  return one === name ? `${name}Item` : one;
}

/** Of a name with dots, such as `io.k8s.api.core.v1.Pod`, as much of the end as tells it from the others. */
export function shortNames(keys: readonly string[]): string[] {
  const endsOf = (key: string): string[] =>
    key.split('.').map((_, index, parts) => parts.slice(-index - 1).join('.'));
  const counts = new Map<string, number>();
  for (const end of keys.flatMap(endsOf)) counts.set(end, (counts.get(end) ?? 0) + 1);
  const isEnough = (end: string): boolean => counts.get(end) === 1 && /(^|\.)[A-Z][^.]*$/.test(end);
  return keys.map((key) => pascalCase(endsOf(key).find(isEnough) ?? key));
}

/** Gives out names, each once. */
export class Namespace {
  readonly #counts = new Map<string, number>();

  claim(wanted: string): string {
    const count = (this.#counts.get(wanted) ?? 0) + 1;
    this.#counts.set(wanted, count);
    return count === 1 ? wanted : this.claim(`${wanted}${/\d$/.test(wanted) ? '_' : ''}${count}`);
  }
}

export function typeName(wanted: string): string {
  return TAKEN.includes(wanted) ? `${wanted}Model` : wanted;
}

/** The property of each of a model's keys. A key that is a good name already has the first claim to it. */
export function propertyNames(model: Model): Map<string, string> {
  const names = new Map(model.parent && propertyNames(model.parent));
  const namespace = new Namespace();
  for (const name of names.values()) namespace.claim(name);
  const own = [...model.fields.keys()].filter((key) => !names.has(key));
  for (const key of own.sort((a, b) => Number(camelCase(b) === b) - Number(camelCase(a) === a))) {
    const name = camelCase(key);
    names.set(key, namespace.claim(name in EnTT.prototype ? `${name}Field` : name));
  }
  return names;
}

export function needsAlias(key: string, name: string, naming: Naming): boolean {
  return naming ? !ROUND_TRIPS[naming].test(key) || name !== camelCase(key) : name !== key;
}

/** The naming that leaves the fewest aliases. A class shares it with all that extend it. */
export function namingOf(family: readonly Model[]): Naming {
  const names = family.flatMap((model) => [...propertyNames(model)]);
  const namings = [undefined, ...Object.keys(ROUND_TRIPS)] as Naming[];
  const aliases = namings.map(
    (naming) => names.filter(([key, name]) => needsAlias(key, name, naming)).length,
  );
  return namings[aliases.indexOf(Math.min(...aliases))];
}
