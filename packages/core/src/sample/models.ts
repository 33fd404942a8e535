import { construct, presetValue } from '../instance/construct';
import { castAssigned, jsonMode, valuesMode } from '../load/mode';
import { Call } from '../plan/call';
import type { Field } from '../schema/field';
import { modelsIn } from '../schema/related';
import { type Slot, type View, viewOf } from '../schema/view';
import { type Class, type Members, put, toList } from '../shared/objects';
import { peekValue } from '../state/storage';
import { recordType } from '../types/containers';
import { createModelType } from '../types/model';
import { withoutNull } from '../types/nullable';
import {
  constant,
  type Drawer,
  type Fault,
  faultsUnder,
  inTurn,
  PATIENCE,
  settled,
  Unmet,
  wordsFor,
} from './drawer';
import { hintOfSpec } from './hints';
import { hasFake, isLean, mayBeAbsent, type Place, placeOf } from './place';

type DrawerFor = (place: Place) => Drawer;

/** One field of an instance in progress. */
interface Progress {
  readonly slot: Slot;
  draw?: Drawer;
  value?: unknown;
  refusals: number;
}

/** Draws instances of exactly this class. */
export function modelDrawer(place: Place, model: Class, drawerFor: DrawerFor): Drawer {
  const { random } = place.drawing;
  const view = viewOf(model, 'own', place.context);
  const fields = view.stored.map((slot): Progress => ({ slot, refusals: 0 }));
  const { rest } = view.schema;
  const drawRest = rest && drawerFor({ ...place, type: recordType(rest.type), rules: [], hints: [] });
  const isSmall = isLean(place);
  place.drawing.count++;
  let others: Members = {};
  let round = 0;

  function drawValues(faults: readonly Fault[]): Members {
    const isAtOthers = ({ path }: Fault): boolean => Object.hasOwn(others, path[0]!);
    if (drawRest && (!faults.length || faults.some(isAtOthers)))
      others = drawRest(faults.filter(isAtOthers)) as Members;
    const drawn = fields.filter(({ slot }) => !hasFake(slot));
    const named = faults.flatMap(({ path, problem }) => (path.length ? [] : toList(problem.params?.fields)));
    const hasCulprit =
      named.length > 0 ||
      faults.some(
        (fault) => isAtOthers(fault) || drawn.some(({ slot }) => slot.field.name === fault.path[0]),
      );
    // The cause of a fault may lie in any field. Those that were easy to draw are the cheapest to draw anew.
    const isShaken = ++round % 8 === 0 || !hasCulprit;
    // A nested model is so costly that it is kept until nothing else has helped.
    const costOf = ({ slot, refusals }: Progress): number =>
      refusals + (hasCulprit && round < PATIENCE && modelsIn(slot.field.type).length ? Infinity : 1);
    place.drawing.isStuck ||= round > PATIENCE;
    const density = isSmall && !faults.length ? 0 : Math.sqrt(random.next());

    const values = { ...others };
    for (const progress of drawn) {
      const { name } = progress.slot.field;
      const own = faultsUnder(faults, name);
      const isNew =
        !faults.length || named.includes(name) || (isShaken && random.chance(0.5 / costOf(progress)));
      if (own.length) progress.refusals++;
      else if (isNew) progress.draw = fieldDrawer(progress.slot, density);
      if (own.length || isNew) progress.value = progress.draw!(own);
      put(values, name, progress.value);
    }
    return withFakes(values, faults);
  }

  /** `density` is the chance that a field which may be empty is not. */
  function fieldDrawer(slot: Slot, density: number): Drawer {
    const { field } = slot;
    const bare = {
      ...placeOf(slot, place),
      type: withoutNull(field.type),
      hints: [field.options.jsonSchema || {}, ...toList(field.options.rules).map(hintOfSpec)],
    };
    // Rules judge what a `set` function gives, which may be unlike what it is given.
    const blind = (): Drawer => () => drawerFor({ ...bare, rules: [] })([]);
    const drawn = (): Drawer => inTurn([() => drawerFor(bare), ...(field.isConverting ? [blind] : [])], 20);
    const presets = presetsOf(field, view);
    const full = round > PATIENCE && random.chance(0.5) ? [...presets, drawn] : [drawn, ...presets];
    const empties = [...(mayBeAbsent(slot) ? [undefined] : []), ...(field.nullable ? [null] : [])];
    const empty = random.shuffled(empties).map((value) => () => constant(value));
    return inTurn(random.chance(density) ? [...full, ...empty] : [...empty, ...full], PATIENCE);
  }

  /** A `fake` function may read other fields, and there is no instance until it has answered. */
  function withFakes(values: Members, faults: readonly Fault[]): Members {
    const faked = fields.filter(({ slot }) => hasFake(slot));
    if (!faked.length) return values;
    const soFar: object = Object.create(model.prototype, Object.getOwnPropertyDescriptors(values));
    for (const progress of faked) {
      const { field } = progress.slot;
      const [fault] = faultsUnder(faults, field.name);
      if (fault && ++progress.refusals > PATIENCE)
        throw new Unmet(
          placeOf(progress.slot, place),
          `has a fake that fails ${wordsFor(fault.problem)}. Mend or remove the fake`,
        );
      const value = presetValue(field.options.fake, soFar, field, castAssigned);
      for (const holder of [values, soFar]) put(holder, field.name, value);
    }
    return values;
  }

  return settled({ ...place, type: createModelType(model, true) }, drawValues, valuesMode());
}

/** The field's example, which is written as input is, and its default. */
function presetsOf(field: Field, { schema }: View): (() => Drawer)[] {
  const { example } = field.options;
  function fromExample(): Drawer {
    const call = new Call({ skipAsync: true });
    const value = call.walk(jsonMode().readerOf(field.type), example);
    return constant(call.failures ? example : value);
  }
  const fromDefault = (): Drawer => constant(peekValue(construct(schema, castAssigned), field));
  return example === undefined ? [fromDefault] : [fromExample, fromDefault];
}
