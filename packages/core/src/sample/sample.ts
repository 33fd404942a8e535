import { toJsonSchema } from '../interop/json-schema';
import { assertOptions, misuse } from '../issues/errors';
import { formatPath } from '../issues/issue';
import { jsonMode, valuesMode } from '../load/mode';
import type { CheckOptions } from '../plan/call';
import { contextsFrom, modelsIn, unknownContext } from '../schema/related';
import { schemaFor } from '../schema/schema';
import { viewOf } from '../schema/view';
import { isModelType } from '../types/model';
import { type Infer, resolveType, type TypeSpec } from '../types/spec';
import { type Describer, isKind, type Type } from '../types/type';
import { collectionDrawer, jsonDrawer } from './collections';
import { constant, type Drawer, inTurn, learning, PATIENCE, settled, Unmet } from './drawer';
import { modelDrawer } from './models';
import { drawNumber } from './numbers';
import { depthOf, finiteOf, isLean, mayBeAbsent, type Place, placeOf } from './place';
import { Random } from './random';
import { isWild, scalarDrawer } from './scalars';

export interface SampleOptions extends Pick<CheckOptions, 'context' | 'services' | 'skipAsync'> {
  /** One seed always gives the same value. Default: a new one for each call. */
  seed?: number | string | undefined;
}

/** A valid random value of a type, for tests and demos. If it finds none, it throws an error that names the rule. */
export function sample<const S extends TypeSpec>(spec: S, options?: SampleOptions): Infer<S>;
export function sample(spec: TypeSpec, options: SampleOptions = {}): unknown {
  assertOptions(options, /^(seed|context|services|skipAsync)$/, 'sample');
  const { seed = Math.floor(Math.random() * 1e9), context, services, skipAsync } = options;
  if (typeof seed !== 'string' && !Number.isFinite(seed)) misuse('the seed of sample is a number or text');
  const type = resolveType(spec);
  const models = modelsIn(type);
  if (context !== undefined && models.length && !contextsFrom(models).has(context))
    unknownContext(models[0]!, context);

  const checks = { services, skipAsync, limits: { issues: 100_000 } };
  const drawing = { random: new Random(`${seed}`), options: checks, count: 0, endings: new Map() };
  const place: Place = { drawing, type, rules: [], hints: [], context, path: [] };
  try {
    return settled(place, drawerFor(place), valuesMode().with('instances', 'keep'))([]);
  } catch (error) {
    if (!(error instanceof Unmet)) throw error;
    const root = isModelType(type) ? [models[0]!.name] : [];
    return misuse(
      `sample: ${formatPath([...root, ...error.place.path]) || 'the value'} ${error.reason} (seed ${seed})`,
    );
  }
}

function drawerFor(place: Place): Drawer {
  const { type, drawing } = place;
  const parts = type.parts ?? [];
  const as = (other: Type) => (): Drawer => drawerFor({ ...place, type: other });
  if (depthOf(place) === Infinity) throw endless(place);
  if (isModelType(type)) {
    const { subtypes } = schemaFor(type.model);
    return subtypes && !type.exact ? as(subtypes)() : modelDrawer(place, type.model, drawerFor);
  }
  switch (type['~kind']) {
    case 'nullable': {
      const ways = [as(parts[0]!), () => constant(null)];
      return inTurn(isLean(place) || drawing.random.chance(0.2) ? ways.reverse() : ways, PATIENCE);
    }
    case 'union':
      return inTurn(finiteOf(parts, place, (part) => depthOf({ ...place, type: part })).map(as), 8);
    case 'tuple':
    case 'list':
    case 'set':
    case 'record':
    case 'map': {
      const empty = (): Drawer =>
        collectionDrawer({ ...place, hints: [{ maxItems: 0, maxProperties: 0 }] }, drawerFor);
      return inTurn([() => collectionDrawer(place, drawerFor), empty], Infinity);
    }
    case 'codec':
      return settled(place, wireDrawer(place), jsonMode());
    case 'unknown':
    case 'object': {
      const document = toJsonSchema(type);
      return jsonDrawer({ ...place, hints: [...place.hints, document], document });
    }
    default:
      if (isKind(type, 'scalar') || type.params?.kind === 'file') return scalarDrawer(place);
      throw new Unmet(place, `must be ${type.expected}, which sample cannot make. Give the field a fake`);
  }
}

/** Follows what is required until it comes round. */
function endless(place: Place, seen: readonly Type[] = []): Unmet {
  const { type, context } = place;
  const slots = isModelType(type) ? viewOf(type.model, 'own', context).stored : [];
  const inner = [
    ...slots.filter((slot) => !mayBeAbsent(slot)).map((slot) => placeOf(slot, place)),
    ...(type.parts ?? []).map((part) => ({ ...place, type: part, rules: [] })),
  ].find((each) => depthOf(each) === Infinity);
  return inner && !seen.includes(type)
    ? endless(inner, [...seen, type])
    : new Unmet(
        place,
        'has no finite value, as it must hold itself. Make a field on the way optional, nullable or a list',
      );
}

/** Gives a codec's own keywords, without those of its wire type. */
const WITHOUT_PARTS = { type: () => ({}) } as unknown as Describer;

/** The rules on a codec judge the decoded value. If they are for numbers, it is likely a decimal, sent as text. */
function wireDrawer(place: Place): Drawer {
  const { type, drawing } = place;
  const wire = type.parts![0]!;
  const hints = [...place.hints, type.describe(WITHOUT_PARTS)];
  const usual = (): Drawer => drawerFor({ ...place, type: wire, hints });
  if (!wire.is('0.5')) return usual();
  const decimal = (): Drawer =>
    learning(place, (own, refusals) => drawNumber(own, false, drawing.random, isWild(refusals)));
  return inTurn([usual, decimal], 20);
}
