import type { Expression, Node } from 'typescript';
import { UNKNOWN, type Arguments, type Symbols } from '../project/symbols';

/** The options of a `ValidationPipe`, or of a call, that a class can state for itself. */
export const FLAGS = [
  'whitelist',
  'forbidNonWhitelisted',
  'skipMissingProperties',
  'excludeExtraneousValues',
  'enableImplicitConversion',
] as const;

type Flag = (typeof FLAGS)[number];

/** The options of a `ValidationPipe`, or of a call, that decide what is accepted. */
export interface Settings extends Readonly<Record<Flag, boolean>> {
  /** With none, the rules of every group run. */
  readonly groups: readonly string[];
  /** The class that a pipe checks in the place of its parameter's type: its `expectedType` or its `items`. */
  readonly subject?: Expression | undefined;
  /** What a class cannot state, or could not be read, and where. */
  readonly doubt?: { readonly node: Node; readonly option?: string } | undefined;
}

const UNSUPPORTED =
  /^(skipNullProperties|skipUndefinedProperties|always|strictGroups|strategy|excludePrefixes|ignoreDecorators|targetMaps|version)$/;

export function settingsFrom(
  options: Readonly<Record<string, unknown>>,
  doubt?: Settings['doubt'],
): Settings {
  return {
    whitelist: !!options.whitelist,
    forbidNonWhitelisted: !!options.whitelist && !!options.forbidNonWhitelisted,
    skipMissingProperties: !!options.skipMissingProperties,
    excludeExtraneousValues: !!options.excludeExtraneousValues,
    enableImplicitConversion: !!options.enableImplicitConversion,
    groups: Array.isArray(options.groups) ? options.groups.map(String) : [],
    doubt,
  };
}

export function isSupported(option: string): boolean {
  return [...FLAGS, 'groups'].includes(option);
}

/** In doubt, a class takes no key that it does not know. */
export function unreadable(node: Node): Settings {
  return settingsFrom({ whitelist: true }, { node });
}

/** Reads objects of options, with the `transformOptions` in them. `given` has the arguments of a function that they stand in. */
export function readSettings(
  node: Node,
  objects: readonly (Expression | undefined)[],
  symbols: Symbols,
  given?: Arguments,
): Settings {
  const options: Record<string, unknown> = {};
  const queue = [...objects];
  let subject: Expression | undefined;
  for (const object of queue) {
    const members = symbols.membersOf(object, given);
    if (!members) return unreadable(node);
    for (const [key, expression] of members) {
      const value = symbols.valueOf(expression);
      if (key === 'transformOptions') queue.push(expression);
      else if (/^(expectedType|items)$/.test(key)) subject = expression;
      else if (isSupported(key) && value === UNKNOWN) return unreadable(node);
      else options[key] = value;
    }
  }
  const option = Object.keys(options).find((key) => UNSUPPORTED.test(key) && options[key]);
  return { ...settingsFrom(options, option ? { node, option } : undefined), subject };
}

/** What a value has to pass when it goes through all of these pipes. */
export function combine(pipes: readonly Settings[]): Settings | undefined {
  if (pipes.length < 2) return pipes[0];
  const some = (key: Flag): boolean => pipes.some((pipe) => pipe[key]);
  return {
    whitelist: some('whitelist'),
    // An earlier pipe may have removed what a later one would refuse.
    forbidNonWhitelisted: !!pipes.find((pipe) => pipe.whitelist)?.forbidNonWhitelisted,
    skipMissingProperties: pipes.every((pipe) => pipe.skipMissingProperties),
    excludeExtraneousValues: some('excludeExtraneousValues'),
    enableImplicitConversion: some('enableImplicitConversion'),
    groups: pipes.every(({ groups }) => groups.length)
      ? [...new Set(pipes.flatMap(({ groups }) => groups))]
      : [],
    doubt: pipes.find(({ doubt }) => doubt)?.doubt,
  };
}
