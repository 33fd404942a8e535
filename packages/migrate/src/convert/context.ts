import type { Node } from 'typescript';
import { optionOf, type Mark } from '../analyse/decorators';
import type { Family } from '../analyse/families';
import type { Analysis } from '../analyse/usage';
import type { Inheritance } from '../analyse/inheritance';
import type { Parameter } from '../analyse/routes';
import type { Editor } from '../edit/editor';
import type { Symbols } from '../project/symbols';

/** What converting one family needs, in one of its files. */
export interface Context extends Analysis {
  readonly family: Family;
  readonly inheritance: Inheritance;
  readonly editor: Editor;
  /** Notes a way in which the result behaves otherwise than the original. */
  differs(node: Node, text: string): void;
}

export function groupsOf(mark: Mark, symbols: Symbols): string[] {
  return [optionOf(mark, 'groups', symbols) ?? []].flat().map(String);
}

/** Whether class-validator runs a mark wherever the family is checked. */
export function alwaysRuns(mark: Mark, { settings: { groups } }: Family, symbols: Symbols): boolean {
  if (!groups.length) return true;
  return (
    (optionOf(mark, 'always', symbols) as boolean | undefined) ??
    groupsOf(mark, symbols).some((group) => groups.includes(group))
  );
}

/** The context that stands for the groups which a route has and others lack. Empty if there are none. */
export function contextOf({ settings }: Parameter, family: Family): string {
  return (settings?.groups ?? [])
    .filter((group) => !family.settings.groups.includes(group))
    .sort()
    .join('+');
}

export function objectOf(members: readonly string[]): string {
  return `{ ${members.join(', ')} }`;
}

export function callOf(name: string, ...args: (string | undefined | false)[]): string {
  return `${name}(${args.filter(Boolean).join(', ')})`;
}
