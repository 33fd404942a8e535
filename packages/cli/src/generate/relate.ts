// Decides what needs the whole graph of shapes: how a union tells its parts apart, and which class extends which.
import { remember } from '../../../core/src/shared/objects';
import type { Kind } from './schema';
import { isModel, isUnknown, keepOtherKeys, partsOf, reachable, withoutNull } from './shapes';
import type { Enum, Field, Model, Scalar, Shape, Union } from './shapes';

/** How many levels of fields are searched for a difference between two models. */
const DEPTH = 3;

const KINDS: Record<Scalar['type'], Kind | undefined> = {
  String: 'string',
  Date: 'string',
  DateOnly: 'string',
  Bytes: 'string',
  Number: 'number',
  Integer: 'number',
  Boolean: 'boolean',
  Unknown: undefined,
};

export function relate(
  roots: readonly Shape[],
  basesOf: (model: Model) => Model[],
  isTolerant: boolean,
): void {
  const models = reachable(roots).filter(isModel);
  const shapes = reachable([...roots, ...models.flatMap(basesOf)]);
  // An `otherwise` in an inner union would take what is meant for the options after it, and one tag gives better issues than two.
  for (const shape of shapes)
    if (shape.kind === 'union' && (isTolerant || tagOf(leavesOf(shape)))) flatten(shape);
  for (const shape of shapes) if (shape.kind === 'union') settle(shape, isTolerant);
  for (const shape of shapes) loosen(shape, isTolerant && !shape.isStrict);
  for (const shape of shapes) {
    // These rules look at what was loaded, so none of the input may be dropped.
    if (shape.rules.some(({ name }) => name === 'conforms' || name === 'unique'))
      reachable([shape]).forEach(keepOtherKeys);
  }
  inherit(shapes.filter(isModel), basesOf);
}

function flatten(union: Union): void {
  for (const inner of reachable([union], ({ kind }) => kind === 'union'))
    if (inner.kind === 'union') union.exclusiveAt ??= inner.exclusiveAt;
  union.parts.splice(0, Infinity, ...leavesOf(union));
}

function settle(union: Union, isTolerant: boolean): void {
  const { parts } = union;
  const tag = tagOf(parts);
  if (tag) {
    for (const { fields } of parts.filter(isModel)) fields.get(tag)!.shape.isStrict = true;
    if (parts.every(isModel)) return;
  }
  // The first that fits is taken. So the more demanding go first, unless the order is of no account.
  const ordered = tag ? [...parts] : parts.toSorted((a, b) => demandsOf(b) - demandsOf(a));
  const overlaps = ordered.flatMap((later, index) =>
    ordered
      .slice(0, index)
      .filter((earlier) => ![false, true].some((byKeys) => areDisjoint(earlier, later, DEPTH, byKeys)))
      .map((earlier) => [earlier, later] as const),
  );
  if (overlaps.length || isTolerant) parts.splice(0, Infinity, ...ordered);
  union.isAmbiguous = overlaps.length > 0 && union.exclusiveAt !== undefined;
  for (const [earlier, later] of overlaps) spare(later, earlier);
}

function loosen(shape: Shape, isTolerant: boolean): void {
  if (shape.kind === 'enum') shape.isOpen &&= isTolerant;
  if (!isTolerant) return;
  if (isModel(shape) && shape.others === 'reject') shape.others = 'strip';
  if (shape.kind !== 'union') return;
  const tag = tagOf(shape.parts);
  const isText = ({ fields }: Model): boolean =>
    (fields.get(tag!)!.shape as Enum).values.every((value) => typeof value === 'string');
  if (!tag || !shape.parts.filter(isModel).every(isText)) return;
  shape.parts.push(otherwiseOf(shape, tag));
  shape.hasOtherwise = true;
}

/** The key that the library will choose a model by: the required enum with the fewest values, all of them distinct. */
function tagOf(parts: readonly Shape[]): string | undefined {
  const models = parts.filter(isModel);
  if (
    models.length < 2 ||
    parts.some((part) => !['model', 'scalar', 'enum'].includes(part.kind) || isUnknown(part))
  )
    return undefined;
  const candidates = [...models[0]!.fields.keys()].flatMap((key) => {
    const values = models.flatMap(({ fields }) => {
      const field = fields.get(key);
      return field?.isRequired && field.shape.kind === 'enum' ? field.shape.values.map(String) : [undefined];
    });
    return values.includes(undefined) || new Set(values).size < values.length
      ? []
      : { key, size: values.length };
  });
  return candidates.sort((a, b) => a.size - b.size)[0]?.key;
}

function otherwiseOf({ hint }: Union, tag: string): Model {
  const traits = { atoms: [], hint: `${hint}Other`, rules: [], notes: [] };
  const shape: Shape = { ...traits, kind: 'scalar', type: 'String' };
  const fields = new Map([[tag, { shape, isRequired: true, isReadOnly: false, notes: [] }]]);
  return {
    ...traits,
    kind: 'model',
    fields,
    others: 'keep',
    description: `One whose \`${tag}\` is not known yet.`,
  };
}

function demandsOf(shape: Shape, depth = DEPTH): number {
  if (isModel(shape)) return [...shape.fields.values()].filter(({ isRequired }) => isRequired).length;
  const parts = depth ? partsOf(shape) : [];
  return parts.length
    ? Math.min(...parts.map((part) => demandsOf(part, depth - 1)))
    : -Number(isUnknown(shape));
}

/** The options of a union, with those of the unions in it. Any other shape is its own option. */
function leavesOf(shape: Shape): Shape[] {
  const isChoice = ({ kind }: Shape): boolean => kind === 'union' || kind === 'nullable';
  return isChoice(shape) ? reachable([shape], isChoice).filter((one) => !isChoice(one)) : [shape];
}

function kindsOf(shape: Shape): readonly unknown[] | undefined {
  if (shape.kind === 'scalar') return KINDS[shape.type] && [KINDS[shape.type]];
  if (shape.kind === 'enum') return shape.values.map((value) => typeof value);
  if (shape.kind === 'data') return shape.kinds?.map((kind) => (kind === 'integer' ? 'number' : kind));
  return [shape.kind === 'list' || shape.kind === 'tuple' ? 'array' : 'object'];
}

/**
 * True only if no value fits both. What `earlier` needs to refuse the values of `later` is kept strict. That may be its
 * refusal of unknown keys only if `byKeys` is set.
 */
function areDisjoint(earlier: Shape, later: Shape, depth: number, byKeys = false): boolean {
  if (earlier.kind === 'nullable' && later.kind === 'nullable') return false;
  if ([earlier, later].some(isUnknown)) return false;
  return leavesOf(earlier).every((a) =>
    leavesOf(later).every((b) => {
      const [ours, theirs] = [kindsOf(a), kindsOf(b)];
      if (ours && theirs && !ours.some((kind) => theirs.includes(kind))) return true;
      if (a.kind === 'enum' && b.kind === 'enum' && !a.values.some((value) => b.values.includes(value))) {
        a.isStrict = b.isStrict = true;
        return true;
      }
      const isProved = depth > 0 && a !== b && isModel(a) && isModel(b) && excludes(a, b, depth, byKeys);
      if (isProved && withoutNull(earlier).kind === 'union') withoutNull(earlier).isStrict = true;
      return isProved;
    }),
  );
}

/** Whether one model requires a key that the other refuses, or a value there that the other refuses. */
function excludes(earlier: Model, later: Model, depth: number, byKeys: boolean): boolean {
  const requiresStray = (model: Model, other: Model): boolean =>
    other.others === 'reject' &&
    [...model.fields].some(([key, { isRequired }]) => isRequired && !other.fields.has(key));
  const differs = (): boolean =>
    [...earlier.fields].some(([key, own]) => {
      const rival = later.fields.get(key);
      return (
        !!rival &&
        (own.isRequired || rival.isRequired) &&
        areDisjoint(own.shape, rival.shape, depth - 1, byKeys)
      );
    });
  if (requiresStray(earlier, later)) return true;
  if (!byKeys || !requiresStray(later, earlier)) return differs();
  earlier.isStrict = true;
  return true;
}

/**
 * `taker` is tried first on what is meant for `declarer`. At every level where they differ, it keeps the keys that the
 * other has fields for, and is not made to take more.
 */
function spare(declarer: Shape, taker: Shape, seen = new Map<Shape, Set<Shape>>()): void {
  const [theirs, ours] = [withoutNull(declarer), withoutNull(taker)];
  if (ours !== theirs && !isModel(ours)) ours.isStrict = true;
  const yieldKeys = (shape: Shape): void => {
    keepOtherKeys(shape);
    shape.isStrict = true;
  };
  for (const own of leavesOf(taker)) {
    const met = remember(seen, own, () => new Set([own]));
    for (const other of leavesOf(declarer)) {
      if (met.has(other) || areDisjoint(own, other, 0)) continue;
      met.add(other);
      if (isModel(own) && isModel(other)) {
        if (other.others !== 'strip' && other.others !== 'reject') yieldKeys(own);
        for (const [key, { shape }] of other.fields) {
          const field = own.fields.get(key);
          if (field) spare(shape, field.shape, seen);
          else yieldKeys(own);
        }
      } else if (own.kind === 'list' && other.kind === 'list') spare(other.parts[0]!, own.parts[0]!, seen);
      else reachable([own]).forEach(yieldKeys);
    }
  }
}

/** Gives each model the largest of its bases that TypeScript and the library let it extend. */
function inherit(models: readonly Model[], basesOf: (model: Model) => Model[]): void {
  const open = new Set(models);
  function parentOf(model: Model): Model | undefined {
    if (open.delete(model))
      model.parent = basesOf(model)
        .sort((a, b) => b.fields.size - a.fields.size || b.atoms.length - a.atoms.length)
        .find((base) => canExtend(model, base));
    return model.parent;
  }

  function canExtend(model: Model, base: Model): boolean {
    const hasSameOthers =
      base.others === model.others ||
      base.others === 'strip' ||
      (base.others === 'keep' && typeof model.others === 'string');
    const fits = ([key, inherited]: [string, Field]): boolean => {
      const own = model.fields.get(key);
      return !!own && (own.isRequired || !inherited.isRequired) && narrows(own.shape, inherited.shape);
    };
    return hasSameOthers && !base.rules.length && [...base.fields].every(fits);
  }

  /** Whether a field of one shape may override a field of another. */
  function narrows(shape: Shape, wider: Shape): boolean {
    if (shape === wider || isUnknown(wider)) return true;
    if (wider.kind === 'nullable') return narrows(withoutNull(shape), wider.parts[0]!);
    if (isModel(shape)) return !!parentOf(shape) && narrows(shape.parent!, wider);
    if (shape.kind === 'list' && wider.kind === 'list')
      return (
        shape.parts[0]!.kind !== 'list' &&
        shape.parts[0]!.kind !== 'nullable' &&
        narrows(shape.parts[0]!, wider.parts[0]!)
      );
    if (shape.kind === 'enum' && wider.kind === 'enum')
      return wider.isOpen || (!shape.isOpen && shape.values.every((value) => wider.values.includes(value)));
    if (wider.kind !== 'scalar') return false;
    if (shape.kind === 'scalar')
      return shape.type === wider.type || (shape.type === 'Integer' && wider.type === 'Number');
    return shape.kind === 'enum' && ['String', 'Number', 'Integer', 'Boolean'].includes(wider.type);
  }

  models.forEach(parentOf);
}
