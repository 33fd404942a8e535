import type { CallExpression, ClassLikeDeclaration, Expression, Node, PropertyDeclaration } from 'typescript';
import type { Remark } from '../failure';
import { TRANSFORMER, VALIDATOR } from './catalogue';
import type { Mark } from './decorators';

export interface Field {
  readonly name: string;
  readonly node: PropertyDeclaration;
  readonly marks: readonly Mark[];
}

/** What a class extends: another class, or one of Nest's mapped types. */
export type Base =
  | { readonly dto: Dto; readonly node: Expression }
  | {
      readonly mapper: string;
      readonly node: CallExpression;
      readonly sources: readonly Base[];
      readonly keys: readonly unknown[];
    };

/** A class of the project, whether it has rules or not. */
export interface Dto {
  readonly node: ClassLikeDeclaration;
  readonly name: string;
  /** The libraries whose decorators it has itself. */
  readonly libraries: ReadonlySet<string>;
  readonly fields: Field[];
  base?: Base;
  /** The classes that it is made from. */
  readonly parents: Dto[];
  readonly children: Dto[];
  /** The getters that `@Expose` adds to the output. */
  readonly getters: Node[];
  readonly obstacles: Remark[];
}

export const MAPPER = /^(Partial|Pick|Omit|Intersection)Type$/;

/** Whether a class, or one that it is made from, has the decorators of a library. */
export function uses(dto: Dto, library: string, seen = new Set<Dto>()): boolean {
  return (
    dto.libraries.has(library) ||
    (!seen.has(dto) && dto.parents.some((parent) => uses(parent, library, seen.add(dto))))
  );
}

/** Whether a class is one that the command is about. */
export function isCandidate(dto: Dto): boolean {
  return (uses(dto, VALIDATOR) || uses(dto, TRANSFORMER)) && !uses(dto, 'entt-models');
}
