import type { Node } from 'typescript';
import type { Project } from '../project/project';
import type { Symbols } from '../project/symbols';
import type { Calls } from './calls';
import type { Classes } from './classes';
import type { Dto } from './dto';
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
}

export function findUsages({ classes, routes, calls }: Analysis): (dto: Dto) => Usage {
  const found = new Map<Dto, Use[]>(classes.all.map((dto) => [dto, []]));
  const heldBy = ({ fields }: Dto): Dto[] =>
    fields.flatMap(({ node, marks }) => [
      ...marks.filter(({ name }) => name === 'Type').flatMap(({ call }) => classes.within(call)),
      ...(marks.some(({ sort }) => sort === 'nested') ? classes.inType(node.type) : []),
    ]);
  const links = new Map(classes.all.map((dto) => [dto, [...dto.parents, ...heldBy(dto)]]));
  const spread = (start: Iterable<Dto>, use: Use): void => {
    const reached = new Set(start);
    for (const dto of reached) {
      found.get(dto)!.push(use);
      links.get(dto)!.forEach((other) => reached.add(other));
    }
  };
  for (const { node, settings, place } of routes.parameters)
    if (settings) spread(classes.inType(node.type), { node, settings, isText: /^(Query|Param)/.test(place) });
  for (const { node, settings, classes: checked } of calls.checks)
    spread(checked, { node, settings, isText: true });

  // An app with no routes may still send every class through one loader.
  const usual = routes.usual ?? combine(calls.checks.map(({ settings }) => settings)) ?? settingsFrom({});
  return (dto) => {
    const uses = found.get(dto)!;
    const all = uses.length ? uses.map(({ settings }) => settings) : [usual];
    const shared = all[0]!.groups.filter((group) => all.every(({ groups }) => groups.includes(group)));
    const groups = shared.length || all.some((each) => !each.groups.length) ? shared : [''];
    const forbidNonWhitelisted = all.every((each) => each.forbidNonWhitelisted);
    return { uses, settings: { ...combine(all)!, forbidNonWhitelisted, groups } };
  };
}
