import { expect } from '@jest/globals';
import * as entt from 'entt-models';
import { attempt, Game, law, stateOf, textOf, type Script, type Turn } from './game';
import { INTRUDER, isClosed, isHidden, secretFrom, Dice } from './inputs';
import { build, type Field, type Model } from './models';
import { asQuery, CHECKED, OPERATIONS, type OperationName } from './operations';
import { DEFAULTS, DERIVED, has } from './plans';
import { LEAVES, UNSENDABLE, WRAPPERS } from './shapes';

// Each law must hold for any model, after any calls, with and without Vue's proxies.

const throughJson = (value: unknown) => JSON.parse(JSON.stringify(value));

law('what is hidden never comes out', { needs: { secret: 150, written: 1200, refused: 50 } }, (game, met) => {
  let earlier: object | undefined;
  return game.play(async ({ error, context }) => {
    if (error instanceof entt.ValidationError) {
      met('refused');
      expect(textOf([error.message, error.issues])).not.toContain(secretFrom(context));
    }
    const { instance, model } = game;
    for (const context of game.contexts.filter((each) => textOf(instance).includes(secretFrom(each)))) {
      met('secret');
      const exits = {
        serialize: () => entt.serialize(instance, { context }),
        stringify: () => entt.stringify(new Map([['held', [instance]]]), { context }),
        toJSON: () => !context && JSON.stringify(instance),
        input: () => entt.serialize(instance, { context, io: 'input' }),
        asModel: () => entt.serialize(instance, { context, as: model.type }),
        asBase: () => instance instanceof model.Base && entt.serialize(instance, { context, as: model.Base }),
        changesOf: () => entt.changesOf(instance, { context }),
        diff: () => earlier && entt.diff(earlier, instance, { context, moves: true }),
        issuesOf: () => game.issues(context),
      };
      for (const [exit, write] of Object.entries(exits)) {
        const { value, error } = await attempt(write);
        if (value) met('written');
        expect(`${exit}: ${error ?? textOf(value)}`).not.toContain(secretFrom(context));
      }
    }
    earlier = instance;
  });
});

law('what is closed never goes in', { needs: { ignored: 40, refused: 8, readOnly: 3 } }, (game, met) =>
  game.play(({ name, error, isNew, before }) => {
    if (game.transcript.at(-1)!.includes(INTRUDER)) met(error ? 'refused' : 'ignored');
    expect(textOf([game.instance, game.updates])).not.toContain(INTRUDER);
    if (isNew || !before || name === 'rollback' || name === 'undo') return;
    // A list or a model in a read-only field can still be edited, and an empty field can still be filled.
    for (const { name } of game.model.kept.filter((field) => has(field, 'readOnly'))) {
      if (before[name] === undefined || typeof before[name] === 'object') continue;
      met('readOnly');
      expect({ [name]: game.instance[name] }).toEqual({ [name]: before[name] });
    }
  }),
);

law(
  'is says what parse does',
  { needs: { yes: 400, no: 400 }, without: ['fickleSet'], damage: 'any' },
  async ({ script, model, ...game }, met) => {
    for (const step of script.steps) {
      const context = game.contexts.includes(step.context) ? step.context : undefined;
      const data = new Dice({ ...step, context, form: 'input', mayBeOld: true }).object(model);
      game.transcript.push(`${textOf(data)} as ${context}`);
      const query = asQuery(data);
      for (const [input, more] of [
        [data],
        [data, { unknownKeys: 'reject' }],
        [query, { source: 'query' }],
      ] as const) {
        const options = { ...game.options, context, ...more };
        const expected = await attempt(() => entt.safeParse(model.type, input, options).ok);
        met(expected.value ? 'yes' : 'no');
        expect(await attempt(() => entt.is(model.type, input, options))).toEqual(expected);
      }
    }
  },
);

law('the stored form comes back equal', { needs: { stored: 400 }, without: UNSENDABLE }, (game, met) =>
  game.play(() => {
    const { instance, model, options } = game;
    if (!instance || game.issues().length) return;
    met('stored');
    const row = throughJson(entt.serialize(instance, { io: 'stored' }));
    game.transcript.push(`  stored as ${JSON.stringify(row)}`);
    expect(stateOf(entt.parse(model.type, row, { ...options, io: 'stored' }))).toEqual(stateOf(instance));
    const { to, from } = entt.storedAs(model.type);
    expect(stateOf(from(throughJson(to(instance))))).toEqual(stateOf(instance));
  }),
);

law('what a checked call accepts is valid afterwards', { needs: { made: 80, changed: 40 } }, (game, met) =>
  game.play(({ name, error, isNew, wasValid, before, context }) => {
    if (error || !(name in CHECKED) || !(isNew || wasValid)) return;
    if (textOf(game.instance) !== textOf(before)) met(isNew ? 'made' : 'changed');
    expect(game.issues(context)).toEqual([]);
  }),
);

law('what a call refuses changes nothing, and is not heard', { needs: { refused: 50 } }, (game, met) =>
  game.play(({ error, before, events }) => {
    if (!error || !before) return;
    met('refused');
    expect({ state: stateOf(game.instance), events }).toEqual({ state: before, events: 0 });
  }),
);

law(
  'a clone, a rollback and an undo give a state back',
  { needs: { kept: 50, restored: 10 } },
  (game, met) => {
    let states: string[] = [];
    let committed: unknown;
    return game.play(({ name, error, isNew, before }) => {
      const state = stateOf(game.instance);
      if (['clone', 'rollback', 'undo', 'undoAndRedo'].includes(name)) {
        met(textOf(state) === textOf(before) ? 'kept' : 'restored');
        if (error) throw error;
        if (name === 'undo') expect(states).toContain(textOf(state));
        else expect(state).toEqual(name === 'rollback' ? committed : before);
      }
      if (isNew || name === 'commit') committed = state;
      states = [...(isNew ? [] : states), textOf(state)];
    });
  },
);

/** A wire form cannot say that such a field was cleared: null is a value there, and absence gives the default. */
const cannotBeCleared = (field: Field, model: Model) =>
  (has(field, 'optional') || has(model, 'partial')) &&
  (has(field, 'nullable', ...DEFAULTS) ||
    /nullableType|forbidden|unknown/.test(`${field.wrappers} ${field.core}`));

/** Under `super.entt()`, a lenient load stores what a `set` function would have changed. */
const mayBeUnconverted = (field: Field, model: Model) => has(model, 'entt') && has(field, 'trimmingSet');

const SENDERS = {
  'changesOf with patch': (from: object, { instance, options }: Game) =>
    entt.patch(instance, throughJson(entt.changesOf(from, { hidden: true })), options),
  'diff with applyDiff': (from: object, { instance, options }: Game) =>
    entt.applyDiff(instance, throughJson(entt.diff(instance, from, { moves: true })), options),
};

// The two sides stay the instances that they began as. What is sent goes through `set` again, and through JSON.
const REPLACING = ['parse', 'parseQuery', 'create', 'createFromBody', 'cast', 'clone', 'commit'] as const;
const SENDING = {
  needs: { equal: 18, refused: 2 },
  without: [...REPLACING, 'hashingSet', 'fickleSet', ...UNSENDABLE],
} as const;

for (const [calls, send] of Object.entries(SENDERS)) {
  const stays = (field: Field, model: Model) =>
    isClosed(field) ||
    cannotBeCleared(field, model) ||
    mayBeUnconverted(field, model) ||
    (calls.startsWith('diff') && isHidden(field));

  law(`${calls} makes the other side equal, or refuses`, SENDING, async (game, met) => {
    const twin = new Game({ ...game.script, steps: game.script.steps.slice(0, 1) }, [], game.model);
    await twin.play();
    await game.play();
    if (!game.instance || game.issues().length) return;
    const [before, wanted] = [stateOf(twin.instance), stateOf(game.instance, stays)];
    const isEdited = textOf(wanted) !== textOf(stateOf(twin.instance, stays));
    const { error } = await attempt(() => send(game.instance, twin));
    if (isEdited) met(error ? 'refused' : 'equal');
    if (!error) return expect(stateOf(twin.instance, stays)).toEqual(wanted);
    if (!(error instanceof entt.ValidationError || error instanceof entt.DefinitionError)) throw error;
    expect(stateOf(twin.instance)).toEqual(before);
  });
}

/** No input fits a rival, which comes first in an untagged union. */
const rivalOf = ({ steps }: Script) =>
  ['none', 'none', 'none', 'has one more field', 'refuses by a rule'][steps[0].seed % 5];

/** The same game on a model that holds itself, in which each input repeats its data down to some depth. */
function nested({ script, transcript }: Game, depth: number) {
  const { seed } = script.steps[0];
  const [name, wrapper] = Object.entries(WRAPPERS)[seed % Object.keys(WRAPPERS).length];
  const rival = rivalOf(script);
  const self = (): entt.TypeSpec => (rival === 'none' ? model.type : entt.unionOf(Rival, model.type));
  const next = { type: wrapper.type(self), alias: 'next', optional: true };
  const model = build(script.plan, undefined, { next });
  const migrations = has(model, 'migrations') ? [(data: object) => data] : [];
  const props = rival === 'has one more field' ? { next, more: String } : { next };
  const Rival = entt.defineModel('Rival', props as entt.Props, { migrations, rules: [() => false] });
  transcript.splice(1, Infinity, `next: ${name} of itself, rival: ${rival}`);
  const draw = (dice: Dice, level = depth): object => {
    const filling = {
      isWire: dice.request.form !== 'values',
      keys: ['a'],
      item: () => draw(dice, level - 1),
    };
    return { ...dice.object(model), ...(level > 1 && { next: wrapper.data(filling) }) };
  };
  return new Game(script, transcript, model, draw);
}

/** The power of the depth that a step's callbacks may grow with. Each of these limits goes over a subtree again. */
function degreeOf({ script }: Game, step: OperationName) {
  const limits = [
    // An option of an untagged union that fails makes the next one read the same subtree.
    rivalOf(script) !== 'none',
    // With migrations, each option reads a copy of its own, in which the choices are made again.
    rivalOf(script) !== 'none' && has(script.plan, 'migrations', 'versionKey'),
    // A patch makes each level of such a class anew, and a watcher hears of each change below it.
    has(script.plan, 'construct'),
    has(script.plan, 'watchingExtension'),
    // Merging by key copies each entry deeply.
    step === 'patchByKey',
  ];
  return 1 + limits.filter(Boolean).length;
}

const differences = (counts: number[]) => counts.slice(1).map((count, index) => count - counts[index]);

law(
  'each callback runs a number of times that is linear in the input, or quadratic at a known limit',
  // A fickle `set` would make the levels differ, and a model cannot hold one that is derived from it.
  { needs: { linear: 150, quadratic: 150, refused: 50 }, without: ['fickleSet', ...DERIVED] },
  async (game, met) => {
    const runs: Turn[][] = [];
    for (const depth of [5, 4, 3, 2]) runs.unshift(await nested(game, depth).play());
    runs[3].forEach(({ name, calls, error }, turn) => {
      if (error) met('refused');
      const degree = degreeOf(game, name);
      // Four depths say nothing of a higher degree.
      for (const callback in degree > 2 ? {} : calls) {
        const counts = runs.map((turns) => turns[turn]?.calls[callback] ?? 0);
        // A count that rises at one depth alone is a step, and says nothing of growth.
        if (differences(counts).filter((each) => each > 0).length < 2) continue;
        met(degree === 1 ? 'linear' : 'quadratic');
        const bends = differences(differences(counts));
        const excess = degree === 1 ? bends : differences(bends);
        if (excess.some((each) => each > 0)) throw new Error(`${name}: ${callback} ran ${counts} times`);
      }
    });
  },
);

// Setters convert text alone, so this law has no other leaf, and no step but a patch. A class with `construct` has no setter.
const OTHERS = Object.keys({ ...OPERATIONS, ...LEAVES }).filter(
  (word) => !/^(text|patch|patchByKey|patchAsync)$/.test(word),
);
const PATCHING = {
  needs: { set: 15, conversion: 3 },
  without: [...(OTHERS as OperationName[]), 'construct', 'frozen'] as const,
};

law('a patch repeats no set function, and converts by a setter once for each draft', PATCHING, (game, met) =>
  game.play(({ name, calls, error, before }) => {
    // `patchAsync` tries a draft before its wait and after it. A setter may also be handed what it made itself.
    const drafts = name === 'patchAsync' ? 2 : 1;
    // A derived model gets its defaults from its source's constructor, in which `super.entt()` converts them.
    const convertsDefaults = has(game.model, 'entt') && has(game.model, ...DERIVED);
    for (const field of before && !convertsDefaults ? game.model.kept : []) {
      const most = { set: 1, conversion: 1 + drafts };
      for (const kind of ['set', 'conversion'] as const) {
        const runs = calls[`${game.model.name}.${field.name} ${kind}`];
        if (runs && !error) met(kind);
        if (runs > most[kind]) throw new Error(`The ${kind} of ${field.name} ran ${runs} times`);
      }
    }
  }),
);

const ANY_INPUT = { needs: { accepted: 400, refused: 50 }, damage: 'any' } as const;

law('both engines give the same values, issues, events and calls', ANY_INPUT, async (generated, met) => {
  async function recordOf(game: Game, codegen: boolean) {
    entt.configure({ codegen });
    const record: unknown[] = [];
    await game.play(async ({ error, ...turn }) => {
      if (codegen) met(error ? 'refused' : 'accepted');
      const written = await attempt(() => entt.stringify(game.instance));
      const outcomes = [error, written.error ?? written.value].map(String);
      record.push([turn, outcomes, stateOf(game.instance), game.instance && game.issues()]);
    });
    return record;
  }
  expect(await recordOf(generated, true)).toEqual(await recordOf(new Game(generated.script), false));
});

law('bad input only ever gives a ValidationError', ANY_INPUT, (game, met) =>
  game.play(({ error }) => {
    met(error ? 'refused' : 'accepted');
    // Merging by key and `toUpdate` refuse a model whose functions need whole values.
    const isByDesign = /^DefinitionError: .*(cannot be merged by key|, and use patch$)/.test(String(error));
    if (error && !isByDesign && !(error instanceof entt.ValidationError)) throw error;
  }),
);
