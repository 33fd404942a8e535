import type { Type } from 'entt-models';
import type { Ref } from 'vue';
import type { FileInputs } from './files';
import type { Inputs } from './inputs';
import type { FormIssue } from './issues';
import { acceptOf, isFileType } from './kinds';
import { isObject, isSamePath, startsWith } from './paths';
import { isEmittedOnMount, isMultiple } from './typed';

export interface FieldOptions {
  /** Reads and shows the input as this type, such as a `codec` between "24.50" and a number of cents. */
  as?: Type;
}

/** One input's view of a form. It holds no state, so a template may ask for it on every render. */
export interface FormField<V = unknown, T = unknown> {
  /** For `v-model` on a text input. Text is converted on its way into the draft, and reads back as it was typed. */
  value: V | string;
  /** For `v-model` on a component, which gets and gives values of the field's own type. A Set is an array here. */
  get typed(): T;
  /** Components declare that they may emit more than they take. What the field cannot hold is an issue. */
  set typed(value: unknown);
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
  readonly files: FileInputs;
  readonly issues: Readonly<Ref<readonly FormIssue[]>>;
  readonly submitted: Readonly<Ref<boolean>>;
}

export function createField(host: FieldHost, name: string, { as }: FieldOptions = {}): FormField {
  const { inputs } = host;
  const path = inputs.declarations.resolve(name);
  // A key of a record may have spaces, which would split the id in `aria-describedby`.
  const id = `${host.id}-${encodeURIComponent(name)}`;
  const errorId = `${id}-error`;

  const errors = (): string[] => {
    if (!host.submitted.value && !inputs.isVisited(path)) return [];
    const concerns = isChoice(inputs.unfinished.valueAt(path)) ? startsWith : isSamePath;
    // A union or a value object that is missing as a whole has no input but those of its fields.
    const isAround = (issue: FormIssue): boolean =>
      issue.code === 'required' &&
      startsWith(path, issue.path) &&
      inputs.unfinished.valueAt(issue.path) == null;
    return host.issues.value
      .filter((issue) => concerns(issue.path, path) || isAround(issue))
      .map(({ message }) => message);
  };

  // A component may emit anything under the name of a native event.
  const inspect = (event: unknown): void =>
    inputs.inspect(path, isObject(event) && isObject(event.target) ? event.target : undefined);

  const field: FormField = {
    id,
    errorId,
    get value() {
      return inputs.read(path, as);
    },
    set value(input) {
      inputs.write(path, as, input);
    },
    get typed() {
      return inputs.readTyped(path, as);
    },
    set typed(input) {
      if (!isEmittedOnMount()) inputs.writeTyped(path, as, input);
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
      const { type } = inputs.declarations.at(path);
      const isFile = isFileType(type);
      const accept = isFile && acceptOf(type)?.join(',');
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
        // Vue allows no `v-model` on a file input.
        ...(isFile && {
          onChange: (event?: unknown) => host.files.take(event, field, isMultiple(type)),
        }),
        ...(accept && { accept }),
      };
    },
  };
  return field;
}

/** A list or Set of plain values may be one input, so the issues of its items are its own too. */
function isChoice(value: unknown): boolean {
  return (
    (Array.isArray(value) || value instanceof Set) &&
    ![...value].some((item) => isObject(item) && !(item instanceof Date || item instanceof Blob))
  );
}
