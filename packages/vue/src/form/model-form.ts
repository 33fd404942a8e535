import type { Messages, ValidateOptions, Values } from 'entt-models';
import type { MaybeRef, MaybeRefOrGetter } from 'vue';
import type { FieldOptions, FormField } from './field';
import type { FormIssue } from './issues';
import type { FieldPath, Shown, Typed, ValueAt } from './path-types';
import type { ErrorsByPath } from './refusal';
import type { FormSnapshot } from './snapshots';
import type { Submission } from './submission';

export interface ModelFormOptions extends Pick<ValidateOptions, 'context' | 'services'> {
  /** Words the issues, a server's included. With a ref, the errors on the page follow a change of language. */
  messages?: MaybeRef<Messages | undefined>;
  /** How many milliseconds after the last edit of what it reads an async rule runs. Default 300. */
  debounce?: number;
  /** The locale in which a field's `value` reads and shows numbers, such as `de` for `1,50`. */
  locale?: MaybeRefOrGetter<string | undefined>;
  /** With `null`, that is what a field's `typed` gives for nothing. */
  empty?: null | undefined;
}

/** One path or several. Each stands for all that is under it. */
type Parts<T> = FieldPath<T> | readonly FieldPath<T>[];

/** Every member is reactive. Read them from the form: destructuring takes the value of the moment. */
export interface ModelForm<T extends object, Empty extends null | undefined = undefined> {
  /** The instance being edited. It is a copy, and may be incomplete or invalid. */
  readonly draft: T;
  /** All that is wrong now, shown yet or not. */
  readonly issues: readonly FormIssue[];
  /** After a submit or a check of the whole form, the messages that belong to no field. */
  readonly errors: string[];
  readonly valid: boolean;
  /** The inputs differ from the initial values, or from the last ones that were accepted. */
  readonly dirty: boolean;
  /** An async rule has yet to answer for what the draft holds now. */
  readonly validating: boolean;
  readonly submitting: boolean;
  /** A submit has been tried and has not succeeded, so every field shows its errors. */
  readonly submitted: boolean;

  /** Binds an input to a dotted path of property names. */
  field<Path extends FieldPath<T>>(
    path: Path,
    options?: FieldOptions,
  ): FormField<Shown<ValueAt<T, Path>>, Typed<ValueAt<T, Path>, Empty>>;

  /** Computes something to show, such as a total. Undefined if that gives NaN, or throws while the draft lacks a value. */
  read<R>(compute: () => R): R | undefined;

  /** Shows the errors of some parts, or of the whole form, and gives whether there are none once async rules have answered. */
  validate(paths?: Parts<T>): Promise<boolean>;

  /** Shows the errors of some parts, or of the whole form. */
  touch(paths?: Parts<T>): void;

  /** Shows a server's errors, in place of its earlier ones. Inside `send`, that makes the submit give false. */
  setErrors(byPath: ErrorsByPath): void;

  /**
   * Checks the draft, async rules included, and calls `send` if it is valid. Gives whether it was accepted.
   * The issues in a refusal go to their fields, and any other failure is thrown.
   */
  submit(send: (submission: Submission<T>) => unknown): Promise<boolean>;

  /** Discards edits and errors. With values, those become the initial ones. */
  reset(initial?: T | Values<T>): void;

  /** The draft and the typed text, as JSON data. It has hidden fields too, so `omit` a password. */
  snapshot(options?: { omit?: Parts<T> }): FormSnapshot;

  /** Brings back a snapshot as unsaved edits. If it cannot read it, it throws and changes nothing. */
  restore(snapshot: unknown): void;
}
