import type {
  CallExpression,
  ClassLikeDeclaration,
  Decorator,
  Expression,
  GetAccessorDeclaration,
  PropertyDeclaration,
} from 'typescript';
import type { Remark } from '../failure';
import { BRIDGE, TRANSFORMER, VALIDATOR } from './catalogue';
import type { Mark } from './decorators';

export interface Field {
  readonly name: string;
  readonly node: PropertyDeclaration | GetAccessorDeclaration;
  readonly marks: readonly Mark[];
  /** Its decorators do not show all that holds for it: it is a model's, or they could not be read. */
  readonly isOpaque: boolean;
}

/** One of Nest's mapped types. `keys` is undefined if they are only known at run time. */
export interface Mapped {
  readonly mapper: string;
  readonly node: CallExpression;
  readonly sources: readonly Base[];
  readonly keys: readonly unknown[] | undefined;
}

/** What a class extends. It has no `dto` if it comes from a package or a mixin. */
export type Base = Mapped | { readonly dto: Dto | undefined; readonly node: Expression };

/** A class of the project, whether it has rules or not. */
export interface Dto {
  readonly node: ClassLikeDeclaration;
  readonly name: string;
  /** The libraries whose decorators it has itself. */
  readonly libraries: ReadonlySet<string>;
  readonly fields: Field[];
  base?: Base;
  /** `@Exclude()` on the class. */
  exclusion?: Decorator;
  /** The classes that it is made from. */
  readonly parents: Dto[];
  readonly obstacles: Remark[];
}

export const MAPPER = /^(Partial|Pick|Omit|Intersection)Type$/;

/** A class and all those that it is made from. */
export function ancestryOf(dto: Dto): Dto[] {
  return [...reachedFrom([dto], ({ parents }) => parents)];
}

/** Some classes, and all that their links lead to. */
export function reachedFrom(start: Iterable<Dto>, linksOf: (dto: Dto) => readonly Dto[]): Set<Dto> {
  const reached = new Set(start);
  for (const dto of reached) linksOf(dto).forEach((other) => reached.add(other));
  return reached;
}

export function isModel({ libraries }: Dto): boolean {
  return [...libraries].some((library) => /^entt-models(\/(bridge|class-validator))?$/.test(library));
}

/** Whether class-validator or class-transformer knows of a class. */
export function isDecorated(dto: Dto): boolean {
  return ancestryOf(dto).some(({ libraries }) =>
    [VALIDATOR, TRANSFORMER, BRIDGE].some((each) => libraries.has(each)),
  );
}

/** Whether a class, or one that it is made from, has `@Expose` on a field that passes a test. */
export function exposes(dto: Dto, test: (field: Field) => boolean = () => true): boolean {
  return ancestryOf(dto)
    .flatMap(({ fields }) => fields)
    .some((field) => field.marks.some(({ name }) => name === 'Expose') && test(field));
}

/** Whether the source of a class has to change. */
export function needsEdits(dto: Dto): boolean {
  const { libraries, base } = dto;
  const isMapped = !!base && 'mapper' in base && isDecorated(dto);
  return !isModel(dto) && (libraries.has(VALIDATOR) || libraries.has(TRANSFORMER) || isMapped);
}

/** Whether a class is one that the command is about. A subclass with no decorators follows its parents. */
export function isCandidate(dto: Dto): boolean {
  return !isModel(dto) && ancestryOf(dto).some(needsEdits);
}
