import type { Node } from 'typescript';
import type { Remark } from '../failure';
import type { Project } from '../project/project';
import type { Symbols } from '../project/symbols';
import { decoratorsOf, findAll, ts } from '../project/typescript';
import type { Calls } from './calls';
import { MAPPED_TYPES, VALIDATOR } from './catalogue';
import { isCandidate, MAPPER, uses, type Classes, type Dto } from './classes';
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

/** Classes that extend or hold one another, and so are converted together or not at all. */
export interface Family {
  readonly members: ReadonlySet<Dto>;
  readonly parameters: readonly Parameter[];
  /** Its groups are those that every route has. */
  readonly settings: Settings;
  /** class-transformer still makes instances of it somewhere. */
  readonly keepsTransforms: boolean;
  /** Swagger still reads it through a class that is no model. */
  readonly keepsSwagger: boolean;
  readonly obstacles: readonly Remark[];
}

export function findFamilies(analysis: Analysis): Family[] {
  const { classes, routes } = analysis;
  const links = new Map(classes.all.map((dto) => [dto, new Set<Dto>()]));
  const taken = new Set(routes.parameters.flatMap(({ node }) => classes.within(node.type)));
  const heldBy = (dto: Dto): Dto[] =>
    dto.node.members.filter(ts.isPropertyDeclaration).flatMap((field) => {
      const marks = dto.fields.find(({ node }) => node === field)?.marks;
      // An ORM's relation to a class is no reason to convert that class.
      if (!decoratorsOf(field).length || marks?.length === 0) return [];
      const typed = (marks ?? [])
        .filter(({ name }) => name === 'Type')
        .flatMap(({ call }) => classes.within(call));
      const documented = marks ? marks.map(({ options }) => options.get('type')) : decoratorsOf(field);
      return [
        ...typed,
        ...[...classes.inType(field.type), ...documented.flatMap((node) => classes.within(node))].filter(
          isCandidate,
        ),
      ];
    });
  const isChecked = (dto: Dto): boolean =>
    (uses(dto, VALIDATOR) || taken.has(dto)) && !uses(dto, 'entt-models');
  const reached = new Set(classes.all.filter(isChecked));
  for (const dto of reached) {
    for (const other of [...dto.parents, ...dto.children, ...heldBy(dto)]) {
      links.get(dto)!.add(other);
      links.get(other)!.add(dto);
      reached.add(other);
    }
  }

  // A class with no rules may hold a model, as long as that keeps the decorators which the holder's libraries read.
  const outsiders = classes.all.filter((dto) => !reached.has(dto) && !uses(dto, 'entt-models'));
  const documented = new Set(outsiders.flatMap(heldBy));
  const transformed = new Set([
    ...analysis.calls.transformed,
    ...outsiders.filter(isCandidate).flatMap(heldBy),
  ]);
  const misuses = findMisuses(analysis);
  const families: Family[] = [];
  for (const dto of classes.all.filter(isCandidate)) {
    if (families.some(({ members }) => members.has(dto))) continue;
    const members = new Set([dto]);
    for (const member of members) links.get(member)!.forEach((other) => members.add(other));
    const isAmong = (set: ReadonlySet<Dto>): boolean => [...members].some((member) => set.has(member));
    families.push({
      members,
      keepsSwagger: isAmong(documented),
      keepsTransforms: isAmong(transformed),
      ...usageOf(members, analysis, misuses),
    });
  }
  return families;
}

/** How a family is checked, and what stands in the way of doing that with models. */
function usageOf(
  members: Set<Dto>,
  { classes, routes, calls, project }: Analysis,
  misuses: readonly Remark[],
): Pick<Family, 'parameters' | 'settings' | 'obstacles'> {
  const mentions = (node: Node | undefined): boolean => classes.within(node).some((dto) => members.has(dto));
  const parameters = routes.parameters.filter(({ node }) => mentions(node.type));
  const checks = calls.checks.filter((check) => [...check.classes].some((dto) => members.has(dto)));
  const usages = [
    ...parameters.flatMap(({ node, settings }) => (settings ? [{ node: node as Node, settings }] : [])),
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
        text: `it is taken by @${place}, which the NestJS module does not check`,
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
function findMisuses({ project, symbols, classes }: Analysis): Remark[] {
  return project.files.flatMap((file): Remark[] => {
    const broken = project.broken.get(file);
    if (broken) return [{ node: file, text: 'it is used in a file that does not parse' }];
    return findAll(file, ts.isCallOrNewExpression).flatMap((node) => {
      const { module = '', name = '' } = symbols.originOf(node.expression);
      const isInHeritage = !!ts.findAncestor(node, ts.isHeritageClause);
      if (!module && !isInHeritage && classes.madeBy(node))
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
