import { DefinitionError } from '../issues/errors';
import type { Issue, Key, Problem } from '../issues/issue';
import { Call } from '../plan/call';
import type { Mode } from '../plan/mode';
import { remember } from '../shared/objects';
import type { JsonSchema } from '../types/type';
import { hintOfProblem, type Hints, hintsOfRule } from './hints';
import { flattened, type Place } from './place';

/** Why a value was refused, and where in it. */
export interface Fault {
  readonly path: readonly Key[];
  readonly problem: Problem;
}

/**
 * Draws the value of one place. It is first called with no faults, and then with those of the value that it last gave.
 * One that has parts hands each its own faults, and keeps the parts that have none.
 */
export interface Drawer {
  (faults: readonly Fault[]): unknown;
  /** It gives the same each time, so one refusal is final. */
  readonly isConstant?: boolean;
}

/** No value was found for a place. Its holder may still do without one. */
export class Unmet {
  constructor(
    readonly place: Pick<Place, 'path'>,
    /** Completes a sentence about the place. */
    readonly reason: string,
  ) {}
}

export function constant(value: unknown): Drawer {
  return Object.assign(() => value, { isConstant: true });
}

export function faultsUnder(faults: readonly Fault[], key: Key): Fault[] {
  return faults
    .filter(({ path }) => path[0] === key)
    .map((fault) => ({ ...fault, path: fault.path.slice(1) }));
}

/** A drawer that goes by the rules of its place, and by what refusals tell of rules that it cannot see, as in `when`. */
export function learning<T>(
  place: Place,
  draw: (hints: Hints, refusals: number, known: Hints) => T,
): (faults: readonly Fault[]) => T {
  const known = [...place.hints, ...place.rules.flatMap(hintsOfRule)];
  const learnt = new Map<string, JsonSchema>();
  let refusals = 0;
  return (faults) => {
    // What held under one condition may not hold now.
    if (faults.length && ++refusals % 20 === 0) learnt.clear();
    for (const { problem } of faults)
      learnt.set(`${problem.code} ${problem.message}`, hintOfProblem(problem));
    const own = flattened(known, place);
    return draw([...own, ...flattened([...learnt.values()], place)], refusals, own);
  };
}

const ROUNDS = 1000;

/** Reads what a drawer gives as the type of its place, and hands it the faults until there are none. */
export function settled(place: Place, draw: Drawer, base: Mode): Drawer {
  const read = base.with('context', place.context).with('defaults', false).readerOf(place.type);
  function attempt(input: unknown): [unknown, Fault[]] {
    const letGo: Fault[] = [];
    const onIssue = (issue: Issue): void => void letGo.push({ path: issue.path, problem: issue });
    const options = { ...place.drawing.options, onIssue };
    const call = new Call(options);
    try {
      const value = call.walk(read, input);
      for (const entry of call.entries) entry.conclude?.();
      // What a tolerant type lets go is a fault here too, and may be the cause of the others.
      const faults = call.entries.flatMap(({ path, problem }) => (problem ? { path, problem } : []));
      return [value, letGo.length ? letGo : faults];
    } catch (error) {
      if (error instanceof DefinitionError) throw error;
      // A function of the user's may never have met such a value.
      return [input, [{ path: [], problem: { code: 'invalid', message: `threw ${String(error)}` } }]];
    }
  }
  return (given) => {
    const tally = new Map<string, { fault: Fault; count: number }>();
    for (let round = 0, faults = given, value; round < ROUNDS; round++) {
      [value, faults] = attempt(draw(faults));
      if (!faults.length) return value;
      for (const fault of faults)
        remember(tally, `${fault.path} ${fault.problem.message}`, () => ({ fault, count: 0 })).count++;
    }
    const { path, problem } = [...tally.values()].sort((a, b) => b.count - a.count)[0]!.fault;
    throw new Unmet(
      { path: [...place.path, ...path] },
      `has no value that passes ${wordsFor(problem)} in ${ROUNDS} tries. ` +
        `Give ${path.length ? 'the field' : 'what the rule reads'} a fake or an example, or see whether the rules contradict each other`,
    );
  };
}

export function wordsFor({ code, message }: Problem): string {
  return `the rule "${message}" (${code})`;
}

/** How often a value may be refused before another way is tried: an example, a default, or no value at all. */
export const PATIENCE = 100;

/** Keeps to each way of drawing until it has been refused so often, or finds no value, and then goes on to the next. */
export function inTurn(ways: readonly (() => Drawer)[], patience: number): Drawer {
  const drawers: Drawer[] = [];
  let [turn, refusals] = [0, 0];
  let unmet: Unmet | undefined;
  return (given) => {
    let faults = given;
    const next = (): void => {
      [turn, refusals, faults] = [(turn + 1) % ways.length, 0, []];
      if (turn === 0 && unmet) throw unmet;
    };
    if (faults.length && ways.length > 1 && (drawers[turn]!.isConstant || ++refusals > patience)) next();
    for (;;) {
      try {
        return (drawers[turn] ??= ways[turn]!())(faults);
      } catch (error) {
        if (!(error instanceof Unmet)) throw error;
        unmet ??= error;
        next();
      }
    }
  };
}

/** A value that is yet to be made of its parts. */
export interface Shape {
  readonly parts: readonly (readonly [Key, Drawer])[];
  readonly isDistinct?: boolean;
  assemble(entries: [Key, unknown][]): unknown;
}

const REPEATED: Fault = { path: [], problem: { code: 'notUnique', message: 'is repeated' } };

/** Draws again only the parts that are at fault. A fault of the whole, or one that will not go away, calls for a new shape. */
export function inParts(place: Place, shapeFor: (hints: Hints, refusals: number) => Shape): Drawer {
  const reshape = learning(place, shapeFor);
  let shape: Shape | undefined;
  let values = new Map<Key, unknown>();
  let [last, stalls] = ['', 0];
  return (given) => {
    // `unique` reports at the list, and tells which item it means.
    const faults = given.map((fault) => {
      const index = fault.path.length ? undefined : fault.problem.params?.index;
      return typeof index === 'number' ? { ...REPEATED, path: [index] } : fault;
    });
    const own = faults.filter(({ path, problem }) => !values.has(path[0]!) || problem.code === 'invalidKey');
    const where = faults.map(({ path }) => path).join();
    [last, stalls] = [where, where === last ? stalls + 1 : 0];
    if (!shape || !faults.length || own.length || stalls % 30 === 29)
      [shape, values] = [reshape(own), new Map()];

    const seen = new Set<unknown>();
    for (const [key, draw] of shape.parts) {
      const under = values.has(key) ? faultsUnder(faults, key) : [];
      let value = values.has(key) && !under.length ? values.get(key) : draw(under);
      for (let tries = 0; shape.isDistinct && seen.has(value) && tries < 50; tries++)
        value = draw([REPEATED]);
      seen.add(value);
      values.set(key, value);
    }
    return shape.assemble([...values]);
  };
}
