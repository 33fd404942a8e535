import { expect } from '@jest/globals';
import { clone, equals, flatten, isModel, issuesOf, schemaOf, validateAsync, type Issue } from 'entt-models';
import { useModelForm, type ModelForm } from 'entt-models/vue';
import { toRaw } from 'vue';
import { attempt, law, stateOf, type Game } from '../../../core/test/laws/game';
import type { Context } from '../../../core/test/laws/inputs';
import { BAD, UNSENDABLE } from '../../../core/test/laws/shapes';
import { inScope } from '../support/vue';

// A form follows its draft part by part. These laws hold it to the core, which walks all of the draft each time.

/** A closed field is not the person's to put right, and Vue misses what a `set` function makes of an unchanged value. */
const without = [
  'closed',
  'closedBySubclass',
  'openToStaff',
  'privateSetter',
  'fickleSet',
  'hashingSet',
] as const;

interface Play {
  form: ModelForm<any>;
  start: object;
  context: Context;
}

/** Plays a game on the draft of a form, and spoils a field after each step. */
async function playOnDraft(game: Game, look: (play: Play) => unknown, spoil = spoilByCode) {
  let play: Play | undefined;
  await game.play(async ({ isNew, seed }) => {
    if (!game.instance || schemaOf(game.instance).hasConstruct) return;
    if (isNew) {
      const context = game.contexts.at(-(seed % game.contexts.length));
      const made = await attempt(() =>
        inScope(() => useModelForm<any>(game.instance.constructor, game.instance, { context })),
      );
      // Some setters cannot be copied.
      play = made.value && { form: made.value, start: clone(toRaw(made.value.draft)), context };
    }
    if (!play) return;
    game.instance = play.form.draft;
    await look(play);
    const fields = flatten(play.form.draft).filter(({ field }) => !field.computed);
    const { path } = fields[seed % fields.length] ?? {};
    const value = [undefined, '', 7, ...Object.values(BAD)][seed % 7];
    game.transcript.push(`  spoil ${path?.join('.')} with ${value}`);
    if (path && seed % 2) await attempt(() => spoil(play!.form, path, value));
    await look(play);
  });
}

function spoilByCode({ draft }: ModelForm<any>, path: Issue['path'], value: unknown) {
  let holder = draft;
  for (const key of path.slice(0, -1)) {
    holder = holder instanceof Map ? holder.get(key) : holder[key];
    if (isModel(holder) && schemaOf(holder).hasConstruct) return;
  }
  holder[path.at(-1)!] = value;
}

const listed = (issues: readonly { path: readonly unknown[]; code: unknown }[]) =>
  [...new Set(issues.map(({ path, code }) => `${path.join('.')} ${code}`))].sort();

law('a form finds what a whole check finds', { needs: { invalid: 100, valid: 100 }, without }, (game, met) =>
  playOnDraft(game, async ({ form, context }) => {
    const options = { context, limits: { issues: Infinity } };
    const { error } = await attempt(() => validateAsync(form.draft, options));
    const expected = listed((error as { issues?: Issue[] })?.issues ?? []);
    met(expected.length ? 'invalid' : 'valid');
    expect(listed(form.issues)).toEqual(
      expect.arrayContaining(listed(issuesOf(form.draft, { ...options, skipAsync: true }))),
    );
    expect(await form.validate()).toBe(!expected.length);
    expect([listed(form.issues), form.valid, form.validating]).toEqual([expected, !expected.length, false]);
    for (const { path, message } of form.issues) {
      // A path into a Set, or to a key that is gone, has no input.
      const { value: field } = await attempt(() => form.field(path.join('.')));
      if (field) expect(field.errors).toContain(message);
    }
  }),
);

law('a form is dirty when its draft differs', { needs: { dirty: 100, clean: 100 }, without }, (game, met) =>
  playOnDraft(game, ({ form, start }) => {
    met(form.dirty ? 'dirty' : 'clean');
    expect(form.dirty).toBe(!equals(form.draft, start));
  }),
);

law(
  'a snapshot brings back the draft and its issues',
  {
    needs: { invalid: 50, valid: 100 },
    without: [...without, ...UNSENDABLE, 'asyncRule', 'partial', 'reject'],
  },
  (game, met) =>
    playOnDraft(
      game,
      ({ form, start, context }) => {
        // A form fills in the collections and models that are required, after a restore as at its start.
        if (inScope(() => !equals(useModelForm<any>(form.draft.constructor, form.draft).draft, form.draft)))
          return;
        met(form.valid ? 'valid' : 'invalid');
        let snapshot;
        try {
          snapshot = JSON.parse(JSON.stringify(form.snapshot()));
        } catch (error) {
          // Only code can put there a value of another type, which the snapshot refuses to lose.
          if (form.issues.some(({ code }) => code === 'wrongType')) return;
          throw error;
        }
        const next = inScope(() => useModelForm<any>(start.constructor as never, start, { context }));
        next.restore(snapshot);
        expect([stateOf(next.draft), listed(next.issues)]).toEqual([
          stateOf(form.draft),
          listed(form.issues),
        ]);
      },
      (form, path, value) => (form.field(path.join('.')).value = value),
    ),
);
