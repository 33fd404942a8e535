import { clone, DefinitionError, equals, type Values } from 'entt-models';
import {
  computed,
  markRaw,
  reactive,
  shallowRef,
  toRaw,
  toValue,
  unref,
  watch,
  type MaybeRefOrGetter,
} from 'vue';
import { assertModelClass, type Class } from '../model-class';
import { Checks } from './checks';
import { useFormId } from './component';
import { differenceFrom } from './difference';
import { createDraft } from './draft';
import { createField, FieldState, type FieldHost, type FieldOptions } from './field';
import { Findings } from './findings';
import { Inputs } from './inputs';
import { isConstructed, modelsOf, modelTypeOf } from './kinds';
import { Places } from './layout';
import type { ModelForm, ModelFormOptions } from './model-form';
import { Numerals } from './numerals';
import { readAll, type Path } from './paths';
import { reachPrivateStateOf } from './private-state';
import { askAfterPause } from './questions';
import { type FormSnapshot, Snapshots } from './snapshots';
import { stable, untracked } from './tracking';
import { Submitter } from './submitter';
import { momentOf, Verdicts } from './verdicts';
import { Visits } from './visits';

/**
 * A form for a model. It edits a copy of `initial`, and starts afresh when a ref or getter gives another one.
 * Call it in `setup`, or in an effect scope: it stops with that.
 */
export function useModelForm<T extends object>(
  model: Class<T>,
  initial: MaybeRefOrGetter<NoInfer<T | Values<T>> | null | undefined>,
  options: ModelFormOptions & { empty: null },
): ModelForm<T, null>;
export function useModelForm<T extends object>(
  model: Class<T>,
  initial?: MaybeRefOrGetter<NoInfer<T | Values<T>> | null | undefined>,
  options?: ModelFormOptions,
): ModelForm<T>;
export function useModelForm(
  model: Class,
  initial?: MaybeRefOrGetter<object | null | undefined>,
  { debounce = 300, context, services, messages, locale, empty }: ModelFormOptions = {},
): ModelForm<object, null | undefined> {
  assertModelClass(model, 'useModelForm');
  const fixed = modelsOf(modelTypeOf(model)).find((each) => isConstructed(each.model));
  if (fixed)
    throw new DefinitionError(
      `${fixed.model.name} has construct, so it cannot be a draft: make the form for a model with a field of this class`,
    );
  reachPrivateStateOf(modelTypeOf(model));

  const start = createDraft(model, toValue(initial) ?? {});
  const draft = shallowRef<object>(reactive(clone(start)));
  const baseline = shallowRef(momentOf(draft.value, start));
  const places = new Places(draft);
  const inputs = new Inputs(model, draft, places, { context, services });
  const visits = new Visits(draft, places);
  const checks = new Checks(draft, { context, services });
  const verdicts = new Verdicts(draft, places);
  const numerals = computed(() => {
    const tag = toValue(locale);
    return tag === undefined ? undefined : new Numerals(tag);
  });
  const findings = new Findings(inputs, checks, verdicts, () => ({
    messages: unref(messages),
    locale: numerals.value?.locale,
  }));
  const submitter = new Submitter({ draft, baseline, checks, findings, verdicts, visits, context });
  const snapshots = new Snapshots(model, draft, baseline, inputs, visits);

  askAfterPause(() => checks.questions([], 'waiting'), debounce);
  // A rule may need something that the rest of `setup` has yet to make.
  if (checks.hasThrown) checks.refresh();
  watch(
    () => toValue(initial),
    (values) => reset(values ?? {}),
  );

  /** Puts an instance's values in the draft, and forgets all that was known about the old ones. */
  function replace(instance: object, isSameRecord: boolean): void {
    // In place if the class allows, so that whoever holds or watches the draft keeps up.
    if (instance.constructor === draft.value.constructor) clone(instance, { target: draft.value });
    // Copying leaves the unknown keys that the draft has kept, which are another record's.
    if (!equals(toRaw(draft.value), instance)) draft.value = reactive(clone(instance));
    inputs.clear();
    visits.clear();
    submitter.clear(isSameRecord);
  }

  function reset(values?: object): void {
    const given = values && createDraft(model, values);
    untracked(() => {
      const instance = given ?? baseline.value.value;
      inputs.asOneStep([], () => replace(instance, false));
      baseline.value = momentOf(draft.value, instance);
      checks.start();
    });
  }

  const resolve = (paths: string | readonly string[] = ''): Path[] =>
    [paths].flat().map((path) => (path ? inputs.declarations.resolve(path) : []));

  function snapshot(options: { omit?: string | readonly string[] } = {}): FormSnapshot {
    // What was meant to be left out may be a password.
    if (Object.keys(options).some((key) => key !== 'omit'))
      throw new DefinitionError('snapshot takes { omit }, and no other option');
    return snapshots.take(resolve(options.omit ?? []));
  }

  function restore(saved: unknown): void {
    let typed: Path[] = [];
    inputs.asOneStep([], () => (typed = snapshots.restore(saved, (instance) => replace(instance, true))));
    // Every row is new to the checks, but only what was typed is worth a request.
    checks.start();
    for (const question of typed.flatMap((path) => checks.questions(path, 'all'))) question.forget();
  }

  function read<R>(compute: () => R): R | undefined {
    try {
      const result = compute();
      return Number.isNaN(result) ? undefined : result;
    } catch (error) {
      if (untracked(() => checks.isIncomplete)) return undefined;
      throw error;
    }
  }

  const { submitted, submitting } = submitter;
  const id = useFormId();
  const host: FieldHost = {
    id,
    inputs,
    places,
    visits,
    checks,
    findings,
    baseline,
    submitted,
    numerals,
    empty,
  };
  const fields = new Map<string, FieldState>();
  const stateOf = (name: string): FieldState =>
    fields.get(name) ?? fields.set(name, new FieldState(host, name)).get(name)!;

  const difference = computed(() => differenceFrom(baseline.value.value, () => draft.value));
  const dirty = stable(() => difference.value() || inputs.issues().length > 0);
  const valid = stable(() => findings.isEmpty);
  const validating = stable(() => checks.isWaiting);
  const issues = stable(() => findings.all());
  const errors = stable(() =>
    submitted.value || visits.has([]) ? findings.at([]).map(({ message }) => message) : [],
  );

  // Raw, because a store or `reactive` has nothing to add: every getter reads a ref.
  return markRaw({
    get draft() {
      return draft.value;
    },
    get issues() {
      return issues();
    },
    get errors() {
      return [...errors()];
    },
    get valid() {
      return valid();
    },
    get dirty() {
      return dirty();
    },
    get validating() {
      return validating();
    },
    get submitting() {
      return submitting.value;
    },
    get submitted() {
      return submitted.value;
    },
    // The public signature works out the value's type from the path, which the code cannot know.
    field: (path: string, options?: FieldOptions) => createField(stateOf(path), options) as never,
    read,
    // An effect that gives one of these orders must not run again at the next keystroke.
    validate: async (paths) => untracked(() => submitter.validate(resolve(paths))),
    touch: (paths) => untracked(() => resolve(paths).forEach((path) => visits.touch(path))),
    setErrors(byPath) {
      readAll(byPath);
      untracked(() => submitter.setErrors(byPath));
    },
    submit: (send) => untracked(() => submitter.submit(send)),
    reset,
    restore: (saved) => untracked(() => restore(saved)),
    snapshot,
  } satisfies ModelForm<object>);
}
