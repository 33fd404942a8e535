import type { Node } from 'typescript';
import type { Remark } from '../failure';
import type { Project } from '../project/project';
import type { Symbols } from '../project/symbols';
import { findAll, heritageOf, ts } from '../project/typescript';
import type { Calls } from './calls';
import { MAPPED_TYPES, VALIDATOR } from './catalogue';
import type { Classes } from './classes';
import { MAPPER, uses, type Dto } from './dto';
import type { Parameter, Routes } from './routes';
import { differenceOf, settingsFrom, type Settings } from './settings';

/** All that is known of the project before anything is converted. */
export interface Analysis {
  readonly project: Project;
  readonly symbols: Symbols;
  readonly classes: Classes;
  readonly routes: Routes;
  readonly calls: Calls;
}

export interface Usage {
  readonly parameters: readonly Parameter[];
  /** Its groups are those that every route has. If they share none, it has one that no rule is in. */
  readonly settings: Settings;
  readonly obstacles: readonly Remark[];
}

/** How a family is checked, and what stands in the way of doing that with models. */
export function usageOf(
  members: Set<Dto>,
  { classes, routes, calls, project }: Analysis,
  misuses: readonly Remark[],
): Usage {
  const mentions = (node: Node | undefined): boolean => classes.within(node).some((dto) => members.has(dto));
  const parameters = routes.parameters.filter(({ node }) =>
    classes.inType(node.type).some((dto) => members.has(dto)),
  );
  const checks = calls.checks.filter((check) => [...check.classes].some((dto) => members.has(dto)));
  const usages = [
    ...parameters.flatMap(({ node, settings }) => (settings ? [{ node, settings }] : [])),
    // Beside routes, a call gets a remark of its own, and does not decide.
    ...(parameters.some(({ settings }) => settings)
      ? []
      : checks.map(({ calls, settings }) => ({ node: calls[0]!.node, settings }))),
  ];
  const readable = usages.filter(({ settings }) => !settings.obstacle);
  const first = readable[0]?.settings ?? routes.usual ?? settingsFrom({});
  const groups = first.groups.filter((group) =>
    readable.every(({ settings }) => settings.groups.includes(group)),
  );
  const obstacles = [
    ...[...members].flatMap((dto) => dto.obstacles),
    ...misuses.filter(({ node }) => mentions(node)),
    ...[first, ...usages.map(({ settings }) => settings)].flatMap(({ obstacle }) => obstacle ?? []),
    ...readable.flatMap(({ node, settings }) => {
      const option =
        differenceOf(first, settings) ??
        (!parameters.length && settings.groups.length !== groups.length && 'groups');
      return option
        ? [{ node, text: `it is checked with another value of ${option} here than elsewhere` }]
        : [];
    }),
    ...parameters
      .filter(({ place }) => place.includes(' '))
      .map(({ node, place }) => ({
        node,
        text: `it is taken by @${place}, and only the classes of HTTP routes are converted`,
      })),
    ...checks.flatMap(({ calls: [call], settings }) => {
      if (!project.isNamed(call!.node))
        return [
          { node: call!.node, text: 'it is validated in a file that is not among the paths that were given' },
        ];
      return settings.whitelist && settings.forbidNonWhitelisted
        ? [{ node: call!.node, text: 'a call checks it with forbidNonWhitelisted: use safeParse there' }]
        : [];
    }),
  ];
  if (![...members].some((dto) => uses(dto, VALIDATOR)))
    obstacles.splice(0, Infinity, {
      node: [...members][0]!.node,
      text: 'it has no rules: class-transformer only converts it',
    });
  return {
    parameters,
    settings: { ...first, groups: first.groups.length && !groups.length ? [''] : groups },
    obstacles,
  };
}

/** The places where a model would not work. Each holds back the classes that it names. */
export function findMisuses({ project, symbols, classes }: Analysis): Remark[] {
  return project.files.flatMap((file): Remark[] => {
    const broken = project.broken.get(file);
    if (broken) return [{ node: file, text: 'it is used in a file that does not parse' }];
    return findAll(file, ts.isCallOrNewExpression).flatMap((node) => {
      const { module = '', name = '' } = symbols.originOf(node.expression);
      const isInHeritage = !!ts.findAncestor(node, ts.isHeritageClause);
      const made = module || isInHeritage ? undefined : classes.madeBy(node);
      if (made && (made.libraries.has(VALIDATOR) || made.children.length || heritageOf(made.node)))
        return [{ node, text: 'a function makes a class from it outside of an extends clause' }];
      const isHeritage = isInHeritage && MAPPED_TYPES.test(module);
      const isMisuse =
        module.startsWith('@nestjs/') &&
        (MAPPER.test(name)
          ? !isHeritage
          : /^(ParseArrayPipe|ValidationPipe|SerializeOptions|ClassSerializerInterceptor)$/.test(name));
      return isMisuse ? [{ node, text: `it is given to ${name} here, which does not work on a model` }] : [];
    });
  });
}
