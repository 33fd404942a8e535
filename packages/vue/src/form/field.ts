import type { Type } from 'entt-models';
import type { Ref } from 'vue';
import { resolvePath } from './draft';
import type { Inputs } from './inputs';
import type { FormIssue } from './issues';
import { isObject, isSamePath, startsWith, valueAt } from './paths';

export interface FieldOptions {
  /** Reads and shows the input as this type, such as a `codec` between "24.50" and a number of cents. */
  as?: Type;
}

/** One input's view of a form. It holds no state, so a template may ask for it on every render. */
export interface FormField<V = unknown> {
  /** For `v-model`. Text is converted on its way into the draft, and reads back as it was typed. */
  value: V | string;
  /** The messages to show now: none until the input has been left or the form submitted. */
  readonly errors: string[];
  /** The first of them. */
  readonly error: string | undefined;
  /** The input has been left at least once. */
  readonly touched: boolean;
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
  };
}

/** What fields share. */
export interface FieldHost {
  readonly id: string;
  readonly draft: Readonly<Ref<object>>;
  readonly inputs: Inputs;
  readonly issues: Readonly<Ref<readonly FormIssue[]>>;
  readonly submitted: Readonly<Ref<boolean>>;
}

export function createField(host: FieldHost, name: string, options: FieldOptions = {}): FormField {
  const { path, type: declared } = resolvePath(host.draft.value, name);
  const type = options.as ?? declared;
  const { inputs } = host;
  // A key of a record may have spaces, which would split the id in `aria-describedby`.
  const id = `${host.id}-${encodeURIComponent(name)}`;
  const errorId = `${id}-error`;

  const errors = (): string[] => {
    if (!host.submitted.value && !inputs.isVisited(path)) return [];
    const concerns = isChoice(valueAt(host.draft.value, path)) ? startsWith : isSamePath;
    return host.issues.value.filter((issue) => concerns(issue.path, path)).map(({ message }) => message);
  };

  // A component may emit anything under the name of a native event.
  const inspect = (event: unknown): void =>
    inputs.inspect(path, isObject(event) && isObject(event.target) ? event.target : undefined);

  return {
    id,
    errorId,
    get value() {
      return inputs.read(path, type);
    },
    set value(input) {
      inputs.write(path, type, input);
    },
    get errors() {
      return errors();
    },
    get error() {
      return errors()[0];
    },
    get touched() {
      return inputs.isVisited(path);
    },
    get attrs() {
      const isInvalid = errors().length > 0;
      return {
        id,
        name,
        'aria-invalid': isInvalid || undefined,
        'aria-describedby': isInvalid ? errorId : undefined,
        onBlur(event?: unknown) {
          inspect(event);
          inputs.visit(path);
        },
        onInput: inspect,
        // Typing half a date into an empty input is no input event.
        onKeyup: inspect,
      };
    },
  };
}

/** A list or Set of plain values may be one input, so the issues of its items are its own too. */
function isChoice(value: unknown): boolean {
  return (Array.isArray(value) || value instanceof Set) && ![...value].some(isObject);
}
