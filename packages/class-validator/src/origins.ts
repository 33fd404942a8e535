import { forAdapters, type Type } from 'entt-models';
import {
  lineageOf,
  type Class,
  type Declaration,
  type Decorator,
  type FieldRecord,
  type Loose,
} from './shared';

// A helper notes which decorator it stands for, so that the bridge can give class-validator and class-transformer
// just what they had before the conversion. Names are text or registered symbols, because the bridge is another bundle.

export interface RuleOrigin {
  /** One of class-validator's own decorators, with its arguments. */
  readonly name?: string;
  readonly args?: readonly unknown[];
  readonly message?: string | undefined;
  readonly each?: boolean | undefined;
  /** It refuses anything but text. */
  readonly isText?: boolean;
  /** A decorator of any kind, ready to be applied. */
  readonly decorator?: Decorator;
  /** The check of a type. */
  readonly type?: Type;
  /** The rules under a condition, in some groups, or for any value but null and undefined. */
  readonly rules?: readonly unknown[];
  readonly condition?: (object: Loose, value: Loose) => unknown;
  readonly groups?: readonly string[];
  readonly ifGiven?: boolean;
}

export interface TypeOrigin {
  /** The constructor in `@Type`. */
  readonly by?: Loose;
  readonly message?: string;
  readonly isImplied?: boolean;
  readonly among?: object;
  /** The type in `unchecked`. */
  readonly unchecked?: Type;
  /** What `discriminated` was given. */
  readonly base?: Class;
  readonly discriminator?: Discriminator;
}

export interface Discriminator {
  readonly property: string;
  readonly subTypes: readonly { name: unknown; value: Class }[];
}

export function marked<T extends object>(holder: T, origin: T extends Type ? TypeOrigin : RuleOrigin): T {
  return Object.assign(holder, { '~origin': origin });
}

export function ruleOriginOf(rule: unknown): RuleOrigin {
  return (rule as Loose)['~origin'] ?? {};
}

/** A wrapper of the core's has the members of the type that it wraps, and no origin of its own. */
export function typeOriginOf(type: Type): TypeOrigin | undefined {
  const origin: TypeOrigin | undefined = (type as Loose)['~origin'];
  return origin === (type.wrapped as Loose)?.['~origin'] ? undefined : origin;
}

/** Whether `@Property` stands below the other decorators, and so was the first to write to the record. */
export function isTypeLast(record: FieldRecord): boolean {
  const keys = Object.keys(record);
  return keys.indexOf('type') < keys.indexOf('rules');
}

/** A rule in no group never ran where groups were checked. */
export function isRuleless({ type, rules = [], meta }: FieldRecord): boolean {
  return (!type || !!meta?.ruleless) && rules.every((rule) => ruleOriginOf(rule).groups?.length === 0);
}

/** A function written for `@Transform`. */
export interface Step {
  (params: Loose): unknown;
  /** The options of that decorator. */
  options?: Ways;
  /** It stands for `@Type` with this constructor. */
  by?: Loose;
  /** It runs on output too. */
  isBoth?: boolean;
}

export interface Ways {
  readonly toClassOnly?: boolean;
  readonly toPlainOnly?: boolean;
}

/** What class-transformer's decorators, and the options of its class, said of a field. */
export interface Notes {
  steps?: readonly Step[];
  exposure?: Ways | undefined;
  /** It is not read because of those options, which a subclass need not share. */
  isClosed?: boolean | undefined;
  /** It is not written because it is a getter that is not exposed, which a subclass may change. */
  isUnlisted?: boolean | undefined;
  /** What it said of null and absence before those options. */
  presence?: Pick<FieldRecord, 'optional' | 'nullable'> | undefined;
}

const NOTES = Symbol.for('entt-models.notes');

export function notesOf(record: FieldRecord): Notes {
  return ((record as Loose)[NOTES] ??= {});
}

/** What a class and its ancestors say of a field: the steps of them all, and otherwise the nearest word. */
export function notesIn(model: Class, name: string): Notes {
  const declarations = new Set(lineageOf(model).reverse().flatMap(forAdapters.declarationsOf));
  const all = [...declarations].map(({ fields }) => notesOf(fields.get(name) ?? {}));
  return Object.assign({}, ...all, { steps: all.flatMap(({ steps = [] }) => steps) });
}

/** A copy of a record with other notes. */
export function withNotes(record: FieldRecord, notes: Notes): FieldRecord {
  return { ...record, [NOTES]: notes } as FieldRecord;
}

/** Notes that class-validator and class-transformer have what a declaration says. */
export function markMirrored(declaration: Declaration): Declaration {
  return Object.assign(declaration, { '~mirrored': true });
}

export function isMirrored(declaration: Declaration): boolean {
  return '~mirrored' in declaration;
}

const DECORATORS: Partial<Record<string, string>> = {
  contains: 'Contains',
  isBoolean: 'IsBooleanString',
  isISO8601: 'IsDateString',
  isISO4217: 'IsISO4217CurrencyCode',
  isNumeric: 'IsNumberString',
  isURL: 'IsUrl',
};

/** The decorator that calls a function of the `validator` package. */
export function decoratorFor(name: string): string {
  return DECORATORS[name] ?? `I${name.slice(1)}`;
}
