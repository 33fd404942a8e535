import type { ClassLikeDeclaration, Expression, Node } from 'typescript';
import type { Remark } from '../failure';
import { UNKNOWN, type Symbols } from '../project/symbols';

/** The options of a `ValidationPipe`, or of a call, that decide what is accepted. */
export interface Settings {
  readonly whitelist: boolean;
  readonly forbidNonWhitelisted: boolean;
  readonly skipMissingProperties: boolean;
  readonly excludeExtraneousValues: boolean;
  readonly enableImplicitConversion: boolean;
  /** With none, the rules of every group run. */
  readonly groups: readonly string[];
  /** The subclass of `ValidationPipe` that has them, if it has a `transform` of its own. */
  readonly override?: ClassLikeDeclaration | undefined;
  /** Why they cannot be carried over. */
  readonly obstacle?: Remark | undefined;
}

const UNSUPPORTED =
  /^(skipNullProperties|skipUndefinedProperties|always|strictGroups|strategy|excludePrefixes|ignoreDecorators|targetMaps|version|expectedType)$/;
const SUPPORTED =
  /^(whitelist|forbidNonWhitelisted|skipMissingProperties|excludeExtraneousValues|enableImplicitConversion|groups)$/;

export function settingsFrom(options: Readonly<Record<string, unknown>>, obstacle?: Remark): Settings {
  return {
    whitelist: !!options.whitelist,
    forbidNonWhitelisted: !!options.whitelist && !!options.forbidNonWhitelisted,
    skipMissingProperties: !!options.skipMissingProperties,
    excludeExtraneousValues: !!options.excludeExtraneousValues,
    enableImplicitConversion: !!options.enableImplicitConversion,
    groups: Array.isArray(options.groups) ? options.groups.map(String) : [],
    obstacle,
  };
}

export function isSupported(option: string): boolean {
  return SUPPORTED.test(option);
}

export function unreadable(node: Node): Settings {
  return settingsFrom(
    {},
    { node, text: 'the options that it is checked with are only known at run time: give them with --pipe' },
  );
}

/** Reads objects of options, with the `transformOptions` in them. */
export function readSettings(
  node: Node,
  objects: readonly (Expression | undefined)[],
  symbols: Symbols,
): Settings {
  const options: Record<string, unknown> = {};
  const queue = [...objects];
  for (const object of queue) {
    const members = symbols.membersOf(object);
    if (!members) return unreadable(node);
    for (const [key, expression] of members) {
      const value = symbols.valueOf(expression);
      if (key === 'transformOptions') queue.push(expression);
      else if (UNSUPPORTED.test(key) && value)
        return settingsFrom({}, { node, text: `it is checked with ${key}, which has no counterpart` });
      else if (isSupported(key) && value === UNKNOWN) return unreadable(node);
      else options[key] = value;
    }
  }
  return settingsFrom(options);
}

/** What a value has to pass when it goes through all of these pipes. */
export function combine(pipes: readonly Settings[]): Settings | undefined {
  if (pipes.length < 2) return pipes[0];
  const override = pipes.find((pipe) => pipe.override)?.override;
  if (override)
    return settingsFrom(
      {},
      { node: override, text: 'this pipe has a transform of its own, and runs beside another' },
    );
  const some = (key: keyof Settings): boolean => pipes.some((pipe) => pipe[key]);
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
    obstacle: pipes.find(({ obstacle }) => obstacle)?.obstacle,
  };
}

/** The first option in which two settings differ. Different groups do not count: they become contexts. */
export function differenceOf(one: Settings, other: Settings): string | undefined {
  if (!one.groups.length !== !other.groups.length) return 'groups';
  return (Object.keys(one) as (keyof Settings)[]).find(
    (key) => typeof one[key] === 'boolean' && one[key] !== other[key],
  );
}

export function unknownKeysOf({
  whitelist,
  forbidNonWhitelisted,
  excludeExtraneousValues,
}: Settings): string {
  if (excludeExtraneousValues) return 'strip';
  return forbidNonWhitelisted ? 'reject' : whitelist ? 'strip' : 'keep';
}
