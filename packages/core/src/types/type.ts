import { CANT_BE_NULL, type Key, type Params, type Problem, REQUIRED, wrongType } from '../issues/issue';
import type { Report } from '../issues/report';
import { type Class, isBlankText, type Loose, type Members } from '../shared/objects';

export type JsonSchema = Record<string, unknown>;

/** The shape of a type's values. A wrapper has the kind of what it wraps. No operation meets a `lazy` type. */
// prettier-ignore
type Kind =
  | 'scalar' | 'codec' | 'instance' | 'model' | 'list' | 'set' | 'tuple' | 'record' | 'map'
  | 'object' | 'unknown' | 'nullable' | 'union' | 'lazy';

/**
 * What a type is given to read. `json`, `query` and `form` are wire data. `values` are runtime values in
 * which a plain object may stand for a model. `held` is what an instance holds: reading it is checking it.
 */
export type Source = 'json' | 'query' | 'form' | 'values' | 'held';

/** Gives the runtime value. If there is none, reports why and gives back what it got. */
export type Read = (value: unknown, call: ReadCall, depth: number) => unknown;

/** Is told when its trial is set aside, and again if that trial is adopted. */
export type Loan = (isUsed: boolean) => void;

/** What changes during one load or check. */
export interface ReadCall extends Report {
  readonly digitLimit: number;
  /** The option that each union took for each object. Without it, nested unions would take exponential time. */
  choices: Map<Type, Map<object, number>> | undefined;
  /** What the walk has in use, and another option of a union could use if this one is discarded. */
  loans?: Loan[];
  /** Starts checking an object, and gives a token for `close`. Gives -1 if a cycle has led back to it. */
  open(value: object): number;
  close(token: number): void;
}

/** A kind of load or check. It is fixed, and does for a type what needs a model's schema. */
export interface ReadMode {
  readonly source: Source;
  /** The source is a query or a form, where everything is text. */
  readonly isText: boolean;
  /** The form of model that it reads. */
  readonly form: Form;
  /** It sends an empty input as blank text, which JSON has no need to. */
  readonly hasBlanks: boolean;
  /** The source is wire data. */
  readonly isWire: boolean;
  /** The input comes from an instance, so what could be wire data or a runtime value is a runtime value. */
  readonly prefersRuntime: boolean;
  /** Old data is migrated. In a patch it is refused, and data with no version is taken to be current. */
  readonly migrates: boolean;
  /** What is read has been through every conversion already, as the stored form has. */
  readonly isFinal: boolean;
  /** The same mode with its rules on. */
  readonly strict: ReadMode;
  /** The mode that checks a runtime value where it stands. */
  readonly held: ReadMode;
  /** The mode that differs in one setting. Only a load has another source. */
  with(key: 'source', value: Source): ReadMode;
  with(key: 'rules' | 'inJson', value: boolean): ReadMode;
  /** The one reader of a type in this mode. */
  readerOf(type: Type): Read;
  modelReader(model: Class, exact: boolean): Read;
}

/** The field that tells the models of a union apart. */
export interface UnionTag {
  /** Where it is in the input, first choice first. */
  readonly paths: readonly (readonly string[])[];
  readonly values: readonly unknown[];
  /** By the tag as text, which is how a query sends any tag. */
  readonly options: ReadonlyMap<string, Type>;
  sentIn(input: object): unknown;
  /** The option that an input names. If there is none, reports that, unless the tag is absent and may be. */
  choose(input: object, call: Report, isOptional?: boolean): Type | undefined;
}

/** A piece of generated code in progress. */
export interface Code {
  /** The identifier by which the code knows a value. */
  name(value: unknown): string;
  /** A condition that, if it holds, leaves a type's runtime value in the variable. Undefined if the type has none. */
  fits(type: Type, variable: string, mode: ReadMode): string | undefined;
}

/** A generated reader in progress. Its parameters are `input`, `call` and `depth`. */
export interface ReadCode extends Code {
  readonly mode: ReadMode;
  /** The interpreter's reader of the same type. */
  readonly slow: Read;
  /** The function with this body, or undefined where code generation is forbidden. */
  finish(name: string, body: string): Read | undefined;
}

/** One write in progress. */
export interface Writer {
  /** What is written has to come back equal. */
  readonly isExact: boolean;
  /** A faster `toISOString`. It comes with the generator, so that no other bundle has it. */
  readonly writeIso: ((date: Date) => string) | undefined;
  /** Writes a part of a container. A value that does not fit its type is written as it is. */
  part(type: Type, value: unknown, key: Key, depth: number): unknown;
  entries(type: Type, entries: Iterable<[unknown, unknown]>, depth: number): Members;
  value(type: Type, value: unknown, depth: number): unknown;
  model(model: Class, value: object, depth: number): unknown;
  untyped(value: unknown, depth: number): unknown;
}

/** One JSON Schema in progress. Types speak draft 2020-12; other dialects are derived from that. */
export interface Describer {
  readonly io: 'input' | 'output';
  /** The readers are people and client generators, who are better served by the one usual form of a value. */
  readonly isOpenApi: boolean;
  /** For a type with keywords that the dialects are not derived for, which has to speak the target itself. */
  readonly options: { readonly target?: string | undefined };
  /** The reader may forbid, wherever it finds the type `object`, each key that is not listed right there. */
  readonly mayBeClosed?: boolean | undefined;
  type(type: Type): JsonSchema;
  model(model: Class, exact?: boolean): JsonSchema;
  /** An instance with nothing but its defaults. Only that shows the field initializers. */
  blank(this: void, model: Class): Members;
  /** A reference to the one definition that this key has. A name that is taken gets a number. */
  named(key: object | string, name: string, describe: () => JsonSchema): JsonSchema;
}

/**
 * How one kind of value is read, checked, written and described. Each fast form is optional.
 * `Written` and `Sent`, if given, stand for `T` in `Wire` and `WireInput`. No member uses them, so they bar no assignment.
 */
// eslint-disable-next-line @typescript-eslint/no-unused-vars
export interface Type<T = unknown, Written = never, Sent = Written> {
  readonly '~kind': Kind;
  /** Never set: it carries `T` for inference. */
  readonly '~value'?: { value: T };
  /** Completes "must be ...". */
  readonly expected: string;
  /** The same for a runtime value, where that differs. */
  readonly held?: string | undefined;
  /** The same for a translator, with no English: the params that its issues have beside `expected`. */
  readonly params?: Params | undefined;
  /** The types that this one is made of. Lazy ones are replaced in place at first use. */
  readonly parts?: Type[];
  /** The class of a model's type. */
  readonly model?: Class;
  /** That type stands for its class alone, even if the class has subtypes. */
  readonly exact?: boolean;
  /** The allowed values of an enumeration. */
  readonly values?: readonly unknown[] | undefined;
  /** The members of an open enumeration, which allows other values too. */
  readonly known?: readonly unknown[];
  /** The type of the further items of a tuple. It is the last of its parts. */
  readonly rest?: Type | undefined;
  /** The type that this one stands for in everything but reading. */
  readonly wrapped?: Type;
  /**
   * How a patch reads an input as changes to a value of the wrapped type: with this input, in this mode. Without
   * it, the input is a whole value. `merges` is whether the input is an object, and the patch merges records by key.
   */
  forPatch?(input: unknown, mode: ReadMode, call: ReadCall, merges: boolean): [unknown, ReadMode] | undefined;
  /** What a load reads a field as, given its whole type and its rules. It is for a type that acts on their verdict. */
  forField?(whole: Type, rules: readonly Loose[], isOptional: boolean, place: string): Type;
  /** It has a value for a required field that the input lacks. */
  readonly fillsGap?: boolean;
  /** A wrapper that converts the value as a whole, so that no part of it can be changed by itself. */
  readonly takesWhole?: boolean;
  /** What may stand between the items of a list in a query. */
  readonly separator?: string;
  /** A query or a form sends the value as JSON text. */
  readonly isJsonText?: boolean;
  /** The media types that a file may have, in lower case and without parameters. Absent if it may have any. */
  readonly accept?: readonly string[];
  /** Whether a runtime value is of this type, without looking inside it. */
  is(value: unknown): boolean;
  /** Makes the interpreter's reader. Get it with `mode.readerOf`, which keeps it. */
  reader(mode: ReadMode): Read;
  /** What `Code.fits` gives for a reader with no effects. The generator works out that of a scalar by itself. */
  inlineRead?(variable: string, mode: ReadMode, code: Code): string | undefined;
  /** The fast form of a wrapper's reader. The generator knows those of the other types by their kind. */
  generateRead?(code: ReadCode): Read | undefined;
  /** Gives wire data for a value that passed `is`. Absent when the two are the same. */
  write?(value: Loose, writer: Writer, depth: number): unknown;
  /** What a codec makes of a value, before that is written as its wire type. */
  readonly encode?: (value: Loose) => unknown;
  /** Copies binary data, which is otherwise shared as any object of an unknown class is. */
  copy?(value: Loose): unknown;
  describe(describer: Describer): JsonSchema;
}

export interface Union extends Type {
  readonly parts: Type[];
  readonly pick?: ((input: Loose) => unknown) | undefined;
  /** The option for a tag that no other has. It is the last of the parts. */
  readonly otherwise?: Type;
  /** Its tag as a form spells it, if it has one. */
  tagIn(form: Form): UnionTag | undefined;
}

/** The tag that a mode chooses an option by. What an instance holds is told by its class. */
export function tagFor(union: Union, mode: ReadMode): UnionTag | undefined {
  return mode.source === 'held' ? undefined : union.tagIn(mode.form);
}

export function isKind(type: Type, ...kinds: Kind[]): boolean {
  return kinds.includes(type['~kind']);
}

export function isType(value: unknown): value is Type {
  return typeof (value as Partial<Type> | undefined)?.['~kind'] === 'string';
}

/** What to report about a value that is not of a type. */
function mismatchOf(type: Type, value: unknown, mode: ReadMode, hint?: string): Problem {
  const expected = (!mode.isWire && type.held) || type.expected;
  return value === undefined
    ? REQUIRED
    : value === null
      ? CANT_BE_NULL
      : wrongType(expected, hint, type.params);
}

/** Reports that a value is not of a type, and gives the value back. */
export function mismatch(type: Type, value: unknown, mode: ReadMode, call: Report, hint?: string): unknown {
  call.add(mismatchOf(type, value, mode, hint));
  return value;
}

/** What a query or a form sends for an input that was left empty. */
export function isBlank(value: unknown): boolean {
  if (typeof value === 'string') return isBlankText(value);
  return typeof File === 'function' && value instanceof File && value.name === '' && value.size === 0;
}

/** The two wire forms of a model: what `parse` reads and what `serialize` writes. */
export type Io = 'input' | 'output';

/** A wire form, the form for a database, or the instance's own fields. */
export type Form = Io | 'stored' | 'own';
