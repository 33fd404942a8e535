// Decides what the output declares, in which order and under which names.
import { remember } from '../../../core/src/shared/objects';
import { Namespace, namingOf, typeName, type Naming } from './names';
import type { Root } from './roots';
import { isModel, isNever, partsOf, reachable, withoutNull, type Model, type Shape } from './shapes';

export interface Outline {
  /** In an order that runs. */
  readonly declared: readonly Shape[];
  readonly names: ReadonlyMap<Shape, string>;
  readonly namings: ReadonlyMap<Model, Naming>;
  /** The roots whose shapes are declared under another name, or not at all. */
  readonly aliases: readonly { name: string; root: Root; shape: Shape }[];
}

/** `shapes` has one for each root. */
export function outlineOf(roots: readonly Root[], shapes: readonly Shape[]): Outline {
  const names = new Map<Shape, string>();
  const namespace = new Namespace();
  const claim = (wanted: string): string => namespace.claim(typeName(wanted));
  // The roots have the first claim to their names.
  const aliases = roots.flatMap((root, index) => {
    const shape = shapes[index]!;
    const own = root.role ? shape : withoutNull(shape);
    const isOwner = own.hint === root.name && needsName(own);
    if (!isOwner)
      return root.role === 'failure' && own.name && needsName(own)
        ? []
        : { name: claim(root.name), root, shape };
    if (!names.has(own)) names.set(own, claim(root.name));
    own.description = [root.summary, own.description ?? root.schema.description].filter(Boolean).join('\n\n');
    return [];
  });
  const declared = inOrder(shapes).filter(needsName);
  for (const shape of [...declared.filter(({ name }) => name), ...declared])
    if (!names.has(shape)) names.set(shape, claim(shape.hint));

  const families = new Map<Model, Model[]>();
  for (const model of declared.filter(isModel)) remember(families, eldest(model), () => []).push(model);
  const namings = new Map<Model, Naming>();
  for (const family of families.values()) {
    const naming = namingOf(family);
    for (const model of family) namings.set(model, naming);
  }
  return { declared, names, namings, aliases };
}

/** A scalar, a list or a record is written out in each field, where its rules can go with it, unless it holds itself. */
function needsName(shape: Shape): boolean {
  if (isModel(shape)) return true;
  if (shape.kind === 'nullable' || isNever(shape)) return false;
  if (shape.name) return !['scalar', 'list', 'record'].includes(shape.kind) || holdsItself(shape);
  return holdsItself(shape) && !within(shape).some((one) => one.name && within(one).includes(shape));
}

/** What a shape is made of, without looking into classes. */
function within(shape: Shape): Shape[] {
  return isModel(shape) ? [] : reachable(partsOf(shape), (one) => !isModel(one));
}

export function holdsItself(shape: Shape): boolean {
  return within(shape).includes(shape);
}

function eldest(model: Model): Model {
  return model.parent ? eldest(model.parent) : model;
}

/** Each shape after what it is made of, as far as cycles allow, and always after its parent. */
function inOrder(roots: readonly Shape[]): Shape[] {
  const [seen, order] = [new Set<Shape>(), new Set<Shape>()];
  const add = (shape: Shape): void => {
    if (isModel(shape) && shape.parent) add(shape.parent);
    order.add(shape);
  };
  const visit = (shape: Shape): void => {
    if (seen.has(shape)) return;
    seen.add(shape);
    for (const part of partsOf(shape)) visit(part);
    add(shape);
  };
  roots.forEach(visit);
  return [...order];
}
