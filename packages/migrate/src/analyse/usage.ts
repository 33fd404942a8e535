import type { Node } from 'typescript';
import type { Project } from '../project/project';
import type { Symbols } from '../project/symbols';
import { ts } from '../project/typescript';
import type { Calls } from './calls';
import type { Classes } from './classes';
import { hasRules } from './decorators';
import { ancestryOf, exposes, needsEdits, reachedFrom, type Dto, type Field } from './dto';
import type { Routes } from './routes';
import { combine, settingsFrom, type Settings } from './settings';

/** All that is known of the project before anything is converted. */
export interface Analysis {
  readonly project: Project;
  readonly symbols: Symbols;
  readonly classes: Classes;
  readonly routes: Routes;
  readonly calls: Calls;
}

/** A route or a call that checks a class, or one that extends or holds it. */
export interface Use {
  readonly node: Node;
  readonly settings: Settings;
  /** Its values may be text: it is a query, or the app's own loader. */
  readonly isText: boolean;
}

/** How a class is checked. */
export interface Usage {
  readonly uses: readonly Use[];
  /** The strictest of their options. Its groups are those that every use has. If they share none, it has one that no rule is in. */
  readonly settings: Settings;
  /** A call that loads it with `excludeExtraneousValues`, and does not check it. */
  readonly filter: Node | undefined;
}

export function findUsages({ classes, routes, calls }: Analysis): (dto: Dto) => Usage {
  const found = new Map<Dto, Use[]>(classes.all.map((dto) => [dto, []]));
  const heldBy = ({ fields }: Dto): Dto[] =>
    fields.flatMap(({ node, marks }) => [
      ...marks.filter(({ name }) => name === 'Type').flatMap(({ call }) => classes.within(call)),
      ...(marks.some(({ sort }) => sort === 'nested') ? classes.inType(node.type) : []),
    ]);
  const links = new Map(classes.all.map((dto) => [dto, [...dto.parents, ...heldBy(dto)]]));
  const spread = (start: Iterable<Dto>, use: Use): void =>
    reachedFrom(start, (dto) => links.get(dto)!).forEach((dto) => found.get(dto)!.push(use));
  for (const { node, settings, naming, place } of routes.parameters) {
    const isText = /^(Query|Param)/.test(place);
    for (const own of naming) spread(classes.within(own.subject), { node, settings: own, isText });
    // The other pipes pass a list, and what has no class.
    const isPassed =
      naming.length > 0 &&
      !(node.type && ts.isTypeReferenceNode(node.type) && classes.at(node.type.typeName));
    if (settings && !isPassed) spread(classes.inType(node.type), { node, settings, isText });
  }
  for (const { node, settings, classes: checked } of calls.checks)
    spread(checked, { node, settings, isText: true });

  // The option of a class holds for the fields that it inherits, so a parent needs it only for a class with no decorators.
  const loadedWith = (dto: Dto): Dto[] => [
    ...ancestryOf(dto).flatMap(heldBy),
    ...(needsEdits(dto) ? [] : dto.parents),
  ];
  const loads = calls.loads.map((load) => ({ ...load, reached: reachedFrom(load.classes, loadedWith) }));

  // An app with no routes may still send every class through one loader.
  const usual = routes.usual ?? combine(calls.checks.map(({ settings }) => settings)) ?? settingsFrom({});
  return (dto) => {
    const uses = found.get(dto)!;
    const all = uses.length ? uses.map(({ settings }) => settings) : [usual];
    const shared = all[0]!.groups.filter((group) => all.every(({ groups }) => groups.includes(group)));
    const groups = shared.length || all.some((each) => !each.groups.length) ? shared : [''];
    const forbidNonWhitelisted = all.every((each) => each.forbidNonWhitelisted);
    const loading = loads.filter(({ reached }) => reached.has(dto));
    const filter = loading.find(({ isFilter }) => isFilter)?.node;
    const settings = { ...combine(all)!, forbidNonWhitelisted, groups };
    // A response has fields that `whitelist` would drop. A class that is checked has to take the input that it took.
    const isRuleless = ({ marks }: Field): boolean => !hasRules(marks);
    const isResponse = !uses.length && (!!filter || (loading.length > 0 && exposes(dto, isRuleless)));
    const own = isResponse && {
      whitelist: false,
      forbidNonWhitelisted: false,
      excludeExtraneousValues: !!filter || settings.excludeExtraneousValues,
    };
    return { uses, settings: { ...settings, ...own }, filter };
  };
}
