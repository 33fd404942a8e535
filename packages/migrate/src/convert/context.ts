import type { Node } from 'typescript';
import type { Dto } from '../analyse/dto';
import type { Analysis, Usage } from '../analyse/usage';
import type { Editor } from '../edit/editor';

/**
 * When a remark holds: `now`, under the app's own pipes; `later`, once the model checks and writes by itself; or `idle`,
 * of a rule that never ran.
 */
export type Moment = 'now' | 'later' | 'idle';

/** What converting one class needs. */
export interface Context extends Analysis, Usage {
  readonly dto: Dto;
  /** The TypeScript types are trusted, and built-in rules are preferred to equal verdicts. */
  readonly isNative: boolean;
  /** The groups that most of the class's rules are in. They are said once, on the class. */
  readonly groups: readonly string[];
  readonly editor: Editor;
  note(moment: Moment, node: Node, text: string): void;
}

export function objectOf(members: readonly (string | false | undefined)[]): string | false {
  const given = members.filter(Boolean);
  return given.length > 0 && `{ ${given.join(', ')} }`;
}

export function callOf(name: string, ...args: (string | undefined | false)[]): string {
  return `${name}(${args.filter(Boolean).join(', ')})`;
}
