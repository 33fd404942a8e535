import { clone, DefinitionError, equals, issuesOf, type Values } from 'entt-models';
import {
  computed,
  getCurrentInstance,
  markRaw,
  reactive,
  shallowRef,
  toValue,
  useId,
  watch,
  type MaybeRefOrGetter,
} from 'vue';
import { assertModelClass, type Class } from '../model-class';
import { useAsyncRules } from './async-rules';
import { createDraft } from './draft';
import { createField, type FieldHost, type FieldOptions } from './field';
import { FileInputs } from './files';
import { Inputs } from './inputs';
import {
  identityOf,
  isEditable,
  outside,
  snapshotOf,
  standing,
  verdictsOn,
  type FormIssue,
  type Verdict,
} from './issues';
import { isConstructed, modelsOf, modelTypeOf } from './kinds';
import { Layout } from './layout';
import type { ModelForm, ModelFormOptions } from './model-form';
import { issuesIn } from './refusal';
import { failureOf } from './replies';
import { submissionOf, type Submission } from './submission';

/**
 * A form for a model. It edits a copy of `initial`, and starts afresh when a ref or getter gives another one.
 * Call it in `setup`, or in an effect scope: it stops with that.
 */
export function useModelForm<T extends object>(
  model: Class<T>,
  initial?: MaybeRefOrGetter<NoInfer<T | Values<T>> | null | undefined>,
  options?: ModelFormOptions,
): ModelForm<T>;
export function useModelForm(
  model: Class,
  initial?: MaybeRefOrGetter<object | null | undefined>,
  { debounce = 300, context, services, messages }: ModelFormOptions = {},
): ModelForm<object> {
  assertModelClass(model, 'useModelForm');
  const fixed = modelsOf(modelTypeOf(model)).find((each) => isConstructed(each.model));
  if (fixed)
    throw new DefinitionError(
      `${fixed.model.name} has construct, so it cannot be a draft: make the form for a model with a field of this class`,
    );
  // Every input needs its issue, however many others have one.
  const checking = { context, services, messages, limits: { issues: Infinity } };
  const baseline = shallowRef(createDraft(model, toValue(initial) ?? {}));
  const draft = shallowRef<object>(reactive(clone(baseline.value)));
  const layout = computed(() => new Layout(draft.value));
  const inputs = new Inputs(model, draft, layout, checking);
  const refusals = shallowRef<readonly Verdict[]>([]);
  const submitted = shallowRef(false);
  const submitting = shallowRef(false);
  /** Counts resets, so that a submit knows whether the form is still the one that it was called on. */
  let generation = 0;

  // Making a layout reads every field, so a new one means an edit.
  const asyncRules = useAsyncRules(draft, layout, debounce, checking);
  watch(layout, () => inputs.prune());
  watch(
    () => toValue(initial),
    (values) => reset(values ?? {}),
  );

  const editable = (found: readonly FormIssue[]): FormIssue[] =>
    found.filter(({ path }) => isEditable(draft.value, path, context));

  /** What the inputs and the synchronous rules find. */
  const ownIssues = computed(() => {
    const unread = inputs.issues();
    const found = editable(issuesOf(draft.value, { ...checking, skipAsync: true }));
    // What the draft has under unfinished values is not what the inputs show.
    const isShown = ({ path }: FormIssue): boolean =>
      !path.some((_, index) => inputs.unfinished.has(path.slice(0, index + 1)));
    return [...unread, ...outside(found, unread).filter(isShown)];
  });

  const issues = computed(() => {
    const all = [
      ...ownIssues.value,
      ...editable(standing(asyncRules.verdicts.value, draft.value, layout.value)),
      ...standing(refusals.value, draft.value, layout.value),
    ];
    return [...new Map(all.map((issue) => [identityOf(issue), issue])).values()];
  });

  const dirty = computed(() => !equals(draft.value, baseline.value) || inputs.issues().length > 0);

  function reset(values?: object): void {
    if (values) baseline.value = createDraft(model, values);
    // In place if the class allows, so that whoever holds or watches the draft keeps up.
    if (baseline.value.constructor === draft.value.constructor)
      clone(baseline.value, { target: draft.value });
    else draft.value = reactive(clone(baseline.value));
    generation++;
    inputs.clear();
    asyncRules.clear();
    refusals.value = [];
    submitted.value = false;
  }

  async function submit(send: (submission: Submission<object>) => unknown): Promise<boolean> {
    if (submitting.value) return false;
    submitted.value = true;
    // The server may think otherwise this time.
    refusals.value = [];
    if (ownIssues.value.length) return false;
    submitting.value = true;
    try {
      return await checkAndSend(send);
    } finally {
      submitting.value = false;
    }
  }

  async function checkAndSend(send: (submission: Submission<object>) => unknown): Promise<boolean> {
    const started = generation;
    const snapshot = snapshotOf(draft.value);
    const verdicts = await asyncRules.run(snapshot);
    if (started !== generation || editable(verdicts.map(({ issue }) => issue)).length) return false;
    const failure = await failureOf(() => send(submissionOf(snapshot.value, baseline.value, context)));
    if (failure) {
      const found = issuesIn(failure.issues, snapshot.value, context);
      if (!found.length) throw failure.error;
      if (started === generation) refusals.value = verdictsOn(snapshot, found);
      return false;
    }
    if (started === generation) {
      // What was typed while the request was under way is still unsaved.
      baseline.value = snapshot.value;
      submitted.value = false;
    }
    return true;
  }

  const id = getCurrentInstance() ? useId() : 'form';
  const host: FieldHost = { id, inputs, files: new FileInputs(layout), issues, submitted };

  // Raw, because a store or `reactive` has nothing to add: every getter reads a ref.
  return markRaw({
    get draft() {
      return draft.value;
    },
    get issues() {
      return issues.value;
    },
    get errors() {
      const general = submitted.value ? issues.value.filter(({ path }) => !path.length) : [];
      return general.map(({ message }) => message);
    },
    get valid() {
      return issues.value.length === 0;
    },
    get dirty() {
      return dirty.value;
    },
    get validating() {
      return asyncRules.isRunning.value;
    },
    get submitting() {
      return submitting.value;
    },
    get submitted() {
      return submitted.value;
    },
    // The public signature works out the value's type from the path, which the code cannot know.
    field: (path: string, options?: FieldOptions) => createField(host, path, options) as never,
    submit,
    reset,
  });
}
