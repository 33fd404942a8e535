// What the output declares, with no word of JSON Schema or of TypeScript's syntax.
import type { Kind, Note, Schema } from './schema';

/** A call such as `min(1)`, or a constant that the output declares for a format. */
export interface Rule {
  readonly name: string;
  readonly args?: readonly unknown[];
  readonly format?: string;
}

export type Literal = string | number | boolean;

/** What every shape has. */
export interface Traits {
  /** The schemas that it stands for. */
  readonly atoms: readonly Schema[];
  /** Its name in the description, if it has one there, or that of the root that it is. */
  name?: string;
  /** A name for it from where it is used. */
  readonly hint: string;
  description?: string;
  deprecated?: boolean;
  /** A union chooses by what it refuses, so it is not made tolerant. */
  isStrict?: boolean;
  readonly rules: Rule[];
  readonly notes: Note[];
}

export interface Scalar extends Traits {
  readonly kind: 'scalar';
  readonly type: 'String' | 'Number' | 'Integer' | 'Boolean' | 'Date' | 'DateOnly' | 'Bytes' | 'Unknown';
}

export interface Enum extends Traits {
  readonly kind: 'enum';
  readonly values: readonly Literal[];
  /** Starts as whether it could be. `relate` closes it unless the models are tolerant and it is not strict. */
  isOpen: boolean;
}

export interface Collection extends Traits {
  readonly kind: 'list' | 'record' | 'nullable';
  /** The one that it holds. */
  readonly parts: Shape[];
}

export interface Tuple extends Traits {
  readonly kind: 'tuple';
  readonly parts: Shape[];
  /** Whether the last part is the type of any further items. */
  readonly hasRest: boolean;
}

export interface Union extends Traits {
  readonly kind: 'union';
  readonly parts: Shape[];
  /** The pointer of its `oneOf`, if it is one. */
  exclusiveAt?: string;
  /** A value may fit two parts, and `oneOf` forbids that. */
  isAmbiguous?: boolean;
  /** The last part is for unknown tags. */
  hasOtherwise?: boolean;
}

export interface Model extends Traits {
  readonly kind: 'model';
  /** By wire name, with the inherited ones. */
  readonly fields: Map<string, Field>;
  /** What becomes of the other keys, or their type. */
  others: 'strip' | 'keep' | 'reject' | Shape;
  parent?: Model;
}

/** Plain data, which `fromJsonSchema` checks. */
export interface Data extends Traits {
  readonly kind: 'data';
  /** Undefined if it may be of any. */
  readonly kinds: readonly Kind[] | undefined;
}

export type Shape = Scalar | Enum | Collection | Tuple | Union | Model | Data;

export interface Field {
  readonly shape: Shape;
  readonly isRequired: boolean;
  readonly isReadOnly: boolean;
  readonly isWriteOnly?: boolean;
  readonly description?: string;
  readonly deprecated?: boolean;
  readonly default?: unknown;
  readonly separator?: string;
  readonly isJsonText?: boolean;
  readonly notes: readonly Note[];
}

export function partsOf(shape: Shape): Shape[] {
  if (shape.kind !== 'model') return 'parts' in shape ? shape.parts : [];
  const { parent, fields, others } = shape;
  return [
    parent ?? [],
    [...fields.values()].map((field) => field.shape),
    typeof others === 'string' ? [] : others,
  ].flat();
}

/** The shapes, and all that they are made of. `enters` says which ones to look into. */
export function reachable(shapes: readonly Shape[], enters = (_shape: Shape): boolean => true): Shape[] {
  const found = new Set(shapes);
  for (const shape of found) if (enters(shape)) for (const part of partsOf(shape)) found.add(part);
  return [...found];
}

export function withoutNull(shape: Shape): Shape {
  return shape.kind === 'nullable' ? shape.parts[0]! : shape;
}

export function isModel(shape: Shape): shape is Model {
  return shape.kind === 'model';
}

export function isUnknown(shape: Shape): boolean {
  return shape.kind === 'scalar' && shape.type === 'Unknown';
}

export function isNever(shape: Shape): boolean {
  return shape.kind === 'data' && shape.kinds?.length === 0;
}

/** Whether a value of the shape is held in another form than JSON has. */
export function converts(shape: Shape): boolean {
  return isModel(shape) || (shape.kind === 'scalar' && ['Date', 'DateOnly', 'Bytes'].includes(shape.type));
}

export function keepOtherKeys(shape: Shape): void {
  if (isModel(shape) && shape.others === 'strip') shape.others = 'keep';
}
