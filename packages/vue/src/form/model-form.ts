import type { ValidateOptions, Values } from 'entt-models';
import type { FieldOptions, FormField } from './field';
import type { FormIssue } from './issues';
import type { FieldPath, Shown, Typed, ValueAt } from './path-types';
import type { Submission } from './submission';

export interface ModelFormOptions extends Pick<ValidateOptions, 'context' | 'services' | 'messages'> {
  /** How many milliseconds after the last edit async rules run. Default 300. */
  debounce?: number;
}

/** Every member is reactive. Read them from the form: destructuring takes the value of the moment. */
export interface ModelForm<T extends object> {
  /** The instance being edited. It is a copy, and may be incomplete or invalid. */
  readonly draft: T;
  /** All that is wrong now, shown yet or not. */
  readonly issues: readonly FormIssue[];
  /** After a submit, the messages that belong to no field. */
  readonly errors: string[];
  readonly valid: boolean;
  /** The inputs differ from the initial values, or from the last ones that were accepted. */
  readonly dirty: boolean;
  /** Async rules have been asked and have not answered. */
  readonly validating: boolean;
  readonly submitting: boolean;
  /** A submit has been tried and has not succeeded, so every field shows its errors. */
  readonly submitted: boolean;

  /** Binds an input to a dotted path of property names. */
  field<Path extends FieldPath<T>>(
    path: Path,
    options?: FieldOptions,
  ): FormField<Shown<ValueAt<T, Path>>, Typed<ValueAt<T, Path>>>;

  /**
   * Checks the draft, async rules included, and calls `send` if it is valid. Gives whether it was accepted.
   * The issues in a refusal go to their fields, and any other failure is thrown.
   */
  submit(send: (submission: Submission<T>) => unknown): Promise<boolean>;

  /** Discards edits and errors. With values, those become the initial ones. */
  reset(initial?: T | Values<T>): void;
}
