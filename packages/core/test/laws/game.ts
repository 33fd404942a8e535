import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import * as entt from 'entt-models';
import { reactive } from 'vue';
import { Dice, type Context, type Request } from './inputs';
import { build, modelOf, STAFF, type Field, type Model } from './models';
import { OPERATIONS, type OperationName, type Table } from './operations';
import { has, hasAnywhere, outline, plans, weighted, type ModelPlan, type Word } from './plans';

// FUZZ_CASES=100000 gives every law that many cases. FUZZ_SEED=7 tries other ones.

const CASES = Number(process.env.FUZZ_CASES ?? 100);
const SEED = Number(process.env.FUZZ_SEED ?? 1);

type Skips = (field: Field, model: Model) => boolean;

/** All that a value holds, as plain data that is equal whenever the values are. The library has no part in it. */
export function stateOf(value: any, skips?: Skips, holders: unknown[] = []): any {
  if (typeof value === 'symbol' || typeof value === 'function') return typeof value;
  if (typeof value !== 'object' || value === null) return value;
  if (holders.includes(value)) return 'cycle';
  const inner = (item: unknown) => stateOf(item, skips, [...holders, value]);
  if (value instanceof File) return { $file: value.name };
  if (value instanceof Date) return { $date: value.getTime() };
  if (Array.isArray(value) || value instanceof Uint8Array) return Array.from(value, inner);
  if (value instanceof Set || value instanceof Map)
    return { [`$${value.constructor.name}`]: [...value].map((item) => fc.stringify(inner(item))).sort() };
  const model = modelOf(value);
  const fields = model?.fields ?? [];
  const others = Object.keys(value).filter(
    (key) => !fields.some(({ name }) => key.replace(/^_/, '') === name),
  );
  const keys = [
    ...fields.filter((field) => !skips?.(field, model!)).map(({ name }) => name),
    ...others,
  ].sort();
  const members = keys.filter((key) => value[key] !== undefined).map((key) => [key, inner(value[key])]);
  return Object.fromEntries(model ? [['$class', value.constructor.name], ...members] : members);
}

export const textOf = (value: unknown) => fc.stringify(stateOf(value));

/** The value of a call, or whatever it threw. */
export async function attempt(call: () => unknown): Promise<{ value?: any; error?: unknown }> {
  try {
    const result = call();
    return { value: result instanceof Promise ? await result : result };
  } catch (error) {
    return { error };
  }
}

type Step = { name: OperationName } & Pick<Request, 'seed' | 'damage' | 'context'>;

export interface Script {
  plan: ModelPlan;
  /** The first step makes an instance from good data. */
  steps: Step[];
  isReactive: boolean;
  isWatched: boolean;
}

function scripts(without: readonly string[], damage: Request['damage']): fc.Arbitrary<Script> {
  const sometimes = <T>(value: T) =>
    weighted<T | undefined>([2, fc.constant(undefined)], [1, fc.constant(value)]);
  const names = (Object.keys(OPERATIONS) as OperationName[]).filter((name) => !without.includes(name));
  const [name, seed] = [fc.constantFrom(...names), fc.noShrink(fc.nat(9999))];
  const first = fc.record<Step>({ name: fc.constantFrom('parse', 'create'), seed });
  const step = fc.record<Step>({ name, seed, damage: sometimes(damage), context: sometimes(STAFF) });
  const rest = fc.array(step, { maxLength: 16, size: 'max' });
  const all = fc.tuple(rest, first, plans(without), fc.boolean(), fc.boolean());
  return all.map(([rest, first, plan, isReactive, isWatched]) => ({
    plan,
    steps: [first, ...rest],
    // Vue cannot reach a `#private` field through its proxies.
    isReactive: isReactive && !hasAnywhere(plan, 'privateSetter'),
    isWatched,
    [fc.toStringMethod]: () => `\n${outline(plan)}`,
  }));
}

export interface Turn extends Step {
  /** Whether it made an instance, and left the earlier one alone. */
  isNew: boolean;
  error?: unknown;
  /** The state of the instance before the step, and whether it was valid in the step's context. */
  before: any;
  wasValid: boolean;
  /** How many events a watcher heard, and how often each callback ran. */
  events: number;
  calls: Record<string, number>;
}

/** One run of a script. */
export class Game {
  /** What every checking call on the model needs. */
  readonly options: { skipAsync?: boolean };
  readonly contexts: Context[];
  readonly updates: object[] = [];
  instance: any;
  private history!: entt.UndoHistory;
  private events = 0;

  constructor(
    readonly script: Script,
    readonly transcript: string[] = [],
    readonly model = build(script.plan),
    private readonly draw = (dice: Dice): unknown => dice.object(model),
  ) {
    this.options = hasAnywhere(model, 'asyncRule') ? { skipAsync: true } : {};
    this.contexts = has(model, 'excluding', 'including') ? [undefined, STAFF] : [undefined];
  }

  issues(context?: Context) {
    return entt.issuesOf(this.instance, { ...this.options, context });
  }

  /** Takes each step, and lets a law look after it. The game ends early if no instance could be made. */
  async play(look?: (turn: Turn) => unknown): Promise<Turn[]> {
    const turns = [];
    for (const step of this.script.steps) {
      turns.push(await this.take(step));
      await look?.(turns.at(-1)!);
      if (!this.instance) break;
    }
    return turns;
  }

  private async take(step: Step): Promise<Turn> {
    const { script, model, instance, history, transcript, updates } = this;
    const context = this.contexts.includes(step.context) ? step.context : undefined;
    const line = transcript.push(context ? `${step.name} as ${context}` : step.name) - 1;
    const options = { ...this.options, ...(context && { context }) };
    const note: Table['note'] = (value) => ((transcript[line] += ` ${textOf(value)}`), value);
    const dice: Table['dice'] = (form) => new Dice({ ...step, context, form });
    const data: Table['data'] = (request) => note(this.draw(new Dice({ ...step, context, ...request })));
    const table = { model, instance, history, updates, options, dice, data, note };
    const [before, wasValid] = [stateOf(instance), !!instance && !this.issues(context).length];

    this.events = 0;
    const calls = (model.shop.calls = {});
    const { value, error } = await attempt(() => OPERATIONS[step.name](table));
    model.shop.calls = {};
    if (error) transcript[line] += `\n  threw ${String(error).replaceAll('\n', ' ')}`;

    const held = value && script.isReactive ? reactive(value) : value;
    const isNew = !!held && held !== instance;
    if (isNew) {
      this.instance = entt.commit(held);
      if (script.isWatched) entt.watch(held, () => void this.events++);
      if (script.steps.some(({ name }) => /undo|group/.test(name))) this.history = entt.trackHistory(held);
    }
    return { ...step, context, isNew, error, before, wasValid, events: this.events, calls };
  }
}

interface Terms<Event extends string> {
  /** How often each event must be met in a hundred cases, or the law has not been put to the test. */
  needs: Record<Event, number>;
  without?: readonly (Word | OperationName)[];
  damage?: Request['damage'];
}

/** Tests a law on random models and scripts. A failure prints the smallest model, and the calls made on it. */
export function law<Event extends string>(
  name: string,
  { needs, without = [], damage = 'json' }: Terms<Event>,
  check: (game: Game, met: (event: Event) => void) => Promise<unknown>,
) {
  test(name, async () => {
    const counts: Record<string, number> = {};
    const met = (event: Event) => void (counts[event] = (counts[event] ?? 0) + 1);
    const property = fc.asyncProperty(scripts(without, damage), async (script) => {
      const transcript = [`reactive: ${script.isReactive}, watched: ${script.isWatched}`];
      const { error } = await attempt(() => check(new Game(script, transcript), met));
      if (error) throw new Error(transcript.join('\n'), { cause: error });
    });
    await fc.assert(property, { numRuns: CASES, seed: SEED });
    const isRare = ([event, share]: [string, number]) => (counts[event] ?? 0) < (share * CASES) / 100;
    expect({ counts, rare: Object.entries<number>(needs).filter(isRare) }).toEqual({ counts, rare: [] });
  });
}
