import type { Type } from 'entt-models';
import { computed, type Ref } from 'vue';
import type { Checks } from './checks';
import { isEmittedOnMount } from './component';
import { differenceFrom } from './difference';
import { elementOf, InputKind } from './elements';
import type { Findings } from './findings';
import type { Inputs } from './inputs';
import { acceptOf, isFileType } from './kinds';
import type { Places } from './layout';
import { isNumeric, type Numerals } from './numerals';
import { childrenOf, startsWith, valueAt, type Path } from './paths';
import { stable } from './tracking';
import type { Moment } from './verdicts';
import type { Visits } from './visits';

export interface FieldOptions {
  /** Reads and shows the input as this type, such as a `codec` between "24.50" and a number of cents. */
  as?: Type;
  /** The key under which `attrs` has the id, in place of `id`. PrimeVue gives `inputId` to its control. */
  idProp?: string;
}

/** One input's view of a form. It holds no state, so a template may ask for it on every render. */
export interface FormField<V = unknown, T = unknown> {
  /** For `v-model` on a text input. Text is converted on its way into the draft, and reads back as it was typed. */
  value: V | string;
  /** For `v-model` on a component, which gets and gives values of the field's own type. A Set is an array here. */
  get typed(): T;
  /** Components declare that they may emit more than they take. What the field cannot hold is an issue. */
  set typed(value: unknown);
  /** The messages to show now: none until the field has been touched or the form submitted. */
  readonly errors: string[];
  /** The first of them. */
  readonly error: string | undefined;
  /** The input has been left at least once, or the form was told to touch or validate it. */
  readonly touched: boolean;
  /** It differs from its initial value, or from the last one that was accepted. */
  readonly dirty: boolean;
  /** An async rule of the field, or of one inside it, has yet to answer for what it holds now. */
  readonly validating: boolean;
  /** The `label` that the model declares. */
  readonly label: string | undefined;
  /** For the label's `for`. */
  readonly id: string;
  /** For the element that shows `error`. */
  readonly errorId: string;
  /** For `v-bind` on the input. */
  readonly attrs: {
    id: string;
    name: string;
    'aria-invalid': true | undefined;
    'aria-describedby': string | undefined;
    onBlur(event?: unknown): void;
    onInput(event?: unknown): void;
    onKeyup(event?: unknown): void;
    /** Only for a field that holds files. */
    onChange?(event?: unknown): void;
    /** Only for a `fileOf` with `types`. */
    accept?: string;
  };
}

/** What fields share. */
export interface FieldHost {
  readonly id: string;
  readonly inputs: Inputs;
  readonly places: Places;
  readonly visits: Visits;
  readonly checks: Checks;
  readonly findings: Findings;
  readonly baseline: Readonly<Ref<Moment>>;
  readonly submitted: Readonly<Ref<boolean>>;
  readonly numerals: Readonly<Ref<Numerals | undefined>>;
  readonly empty: null | undefined;
}

/** What the form knows at one path. Each member wakes its readers only if it has changed, so an edit renders one row. */
export class FieldState {
  readonly path: Path;
  readonly id: string;
  // A large form has many fields, and most are never asked for these.
  private touched: (() => boolean) | undefined;
  private validating: (() => boolean) | undefined;
  private dirty: (() => boolean) | undefined;
  private inputKind: InputKind | undefined;

  constructor(
    readonly host: FieldHost,
    readonly name: string,
  ) {
    this.path = host.inputs.declarations.resolve(name);
    // A key of a record may have spaces, which would split the id in `aria-describedby`.
    this.id = `${host.id}-${encodeURIComponent(name)}`;
  }

  readonly errors = stable(() => {
    const { submitted, visits, findings } = this.host;
    const isShown = submitted.value || visits.has(this.path);
    return isShown ? findings.forInput(this.path).map(({ message }) => message) : NONE;
  });

  get kind(): InputKind {
    return (this.inputKind ??= new InputKind(this.id));
  }

  isTouched(): boolean {
    return (this.touched ??= stable(() => this.host.visits.has(this.path)))();
  }

  isValidating(): boolean {
    return (this.validating ??= stable(() => this.host.checks.questions(this.path, 'waiting').length > 0))();
  }

  isDirty(): boolean {
    return (this.dirty ??= dirtinessAt(this.path, this.host))();
  }
}

const NONE: readonly string[] = [];

/** A row is compared with what it was, wherever that stood. */
function dirtinessAt(path: Path, { inputs, places, baseline }: FieldHost): () => boolean {
  const read = (): unknown => inputs.unfinished.valueAt(path);
  const difference = computed(() => {
    const { value, layout } = baseline.value;
    const initial = valueAt(value, layout.pathOf(places.placeOf(path)) ?? path);
    return differenceFrom(initial, read, inputs.declarations.at(path).field);
  });
  const isUnread = (): boolean =>
    inputs.issues(childrenOf(read()).length ? undefined : path).some((issue) => startsWith(issue.path, path));
  return stable(() => difference.value() || isUnread());
}

export function createField(state: FieldState, { as, idProp = 'id' }: FieldOptions = {}): FormField {
  const { host, path, name, id } = state;
  const { inputs } = host;
  const errorId = `${id}-error`;

  const isLocal = (): boolean => !!host.numerals.value && isNumeric(as ?? inputs.declarations.at(path).type);
  const numerals = (): Numerals | undefined =>
    isLocal() && !state.kind.wantsPoint ? host.numerals.value : undefined;
  const inspect = (event: unknown): void => inputs.inspect(path, elementOf(event));

  return {
    id,
    errorId,
    get value() {
      return inputs.read(path, as, numerals());
    },
    set value(input) {
      inputs.write(path, as, input, numerals());
    },
    get typed() {
      const shown = inputs.readTyped(path, as);
      return shown === undefined ? host.empty : shown;
    },
    set typed(input) {
      if (!isEmittedOnMount()) inputs.writeTyped(path, as, input);
    },
    get errors() {
      return [...state.errors()];
    },
    get error() {
      return state.errors()[0];
    },
    get touched() {
      return state.isTouched();
    },
    get dirty() {
      return state.isDirty();
    },
    get validating() {
      return state.isValidating();
    },
    get label() {
      return inputs.declarations.labelAt(path);
    },
    get attrs() {
      const isInvalid = state.errors().length > 0;
      const { type } = inputs.declarations.at(path);
      const isFile = isFileType(type);
      const accept = isFile && acceptOf(type)?.join(',');
      return {
        // The type names the usual key.
        [idProp as 'id']: id,
        name,
        'aria-invalid': isInvalid || undefined,
        'aria-describedby': isInvalid ? errorId : undefined,
        onBlur(event?: unknown) {
          inspect(event);
          host.visits.leave(path);
        },
        onInput: inspect,
        // Typing half a date into an empty input is no input event.
        onKeyup: inspect,
        // Vue allows no `v-model` on a file input.
        ...(isFile && { onChange: (event?: unknown) => inputs.takeFiles(path, elementOf(event)) }),
        ...(accept && { accept }),
        ...(isLocal() && state.kind.probe()),
      };
    },
  };
}
