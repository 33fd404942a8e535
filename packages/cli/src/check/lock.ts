import { Failure } from '../command';

// The lock is a stored format: test/check/lock.test.ts holds it. What changes its meaning needs a new `lockVersion`.

export type Json = string | number | boolean | null | readonly Json[] | { readonly [key: string]: Json };

/** A rule's name and arguments, as `["max", 100]`. */
export type RuleEntry = readonly [name: string, ...args: Json[]];

/** How a union chooses. Without any of these, it takes the first option that fits. */
export interface Choosing {
  readonly tag?: string;
  readonly pick?: Json;
  readonly otherwise?: true;
  /** The version of a model with subtypes, whose migrations run before one is chosen. */
  readonly version?: number;
}

/** A type. `detail` is the name of a model, the members of an enumeration, or the arguments of whatever made the type. */
export interface Shape {
  readonly kind: string;
  readonly detail?: Json | Choosing;
  readonly of?: readonly Shape[];
  /** The members of a TypeScript enum, by their names. */
  readonly names?: Readonly<Record<string, Json>>;
}

export type Form = 'stored' | 'input' | 'output';
export const FORMS: readonly Form[] = ['stored', 'input', 'output'];

/** A field in one context. Under each form are its keys there, first choice first. */
export interface FieldView extends Readonly<Partial<Record<Form, readonly string[]>>> {
  readonly type: Shape;
  /** An instance may lack it. */
  readonly optional?: true;
  /** The forms in which data must have it, if it is read at all. Output is read back as input is. */
  readonly required?: readonly Form[];
  readonly default?: Json;
  readonly rules?: readonly RuleEntry[];
  readonly nested?: string | false;
  readonly computed?: true;
  /** A patch cannot change it. */
  readonly fixed?: true;
  /** The fields that are loaded before it, if one of its functions may read them. */
  readonly follows?: readonly string[];
  /** Its functions, by what they are for. */
  readonly code?: Readonly<Record<string, Json>>;
}

export interface FieldEntry extends FieldView {
  /** The contexts in which it differs. */
  readonly contexts?: Readonly<Record<string, FieldView>>;
}

export interface ModelEntry {
  readonly fields: Readonly<Record<string, FieldEntry>>;
  readonly unknownKeys: 'strip' | 'reject' | 'keep';
  readonly rest?: Shape;
  readonly rules?: readonly RuleEntry[];
  readonly contexts?: readonly string[];
  readonly versionKey?: string;
  readonly migrations?: readonly Json[];
  readonly code?: Readonly<Record<string, Json>>;
}

export interface ExportEntry {
  readonly type: Shape;
  /** What must keep working. The user may shorten the list. */
  readonly uses: readonly Form[];
  /** Values in the stored form, as JSON text, for the next migration to open. */
  readonly samples?: readonly string[];
}

export interface Lock {
  readonly lockVersion: 1;
  readonly exports: Readonly<Record<string, ExportEntry>>;
  readonly models: Readonly<Record<string, ModelEntry>>;
}

/** A name may be `constructor`, which every object inherits. */
export function own<T>(
  record: Readonly<Record<string, T>> | undefined,
  key: string | undefined,
): T | undefined {
  return record && key !== undefined && Object.hasOwn(record, key) ? record[key] : undefined;
}

/** By code unit, which unlike `localeCompare` is the same on every machine. */
export function sorted<T>(entries: Iterable<readonly [string, T]>): (readonly [string, T])[] {
  return [...entries].sort(([a], [b]) => (a < b ? -1 : +(a > b)));
}

/** JSON on one line, with its keys in order. */
export function textOf(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(textOf).join(', ')}]`;
  if (typeof value !== 'object' || !value) return String(JSON.stringify(value));
  const entries = entriesOf(value).map(([key, item]) => `${JSON.stringify(key)}: ${textOf(item)}`);
  return entries.length ? `{ ${entries.join(', ')} }` : '{}';
}

function entriesOf(value: object): (readonly [string, unknown])[] {
  const entries = sorted(Object.entries(value)).filter(([, item]) => item !== undefined);
  return entries.sort(([a], [b]) => +(b === 'kind') - +(a === 'kind'));
}

export function areSame(one: unknown, other: unknown): boolean {
  return textOf(one) === textOf(other);
}

/** One fact to a line, so that a diff shows which has changed. */
export function printLock(lock: Lock): string {
  function print(value: unknown, indent: string, key = ''): string {
    const inner = `${indent}  `;
    const block = (lines: string[]): string => `\n${inner}${lines.join(`,\n${inner}`)}\n${indent}`;
    if (Array.isArray(value)) return key === 'samples' ? `[${block(value.map(textOf))}]` : textOf(value);
    if (typeof value !== 'object' || !value || typeof (value as Shape).kind === 'string')
      return textOf(value);
    const lines = entriesOf(value).map(
      ([name, item]) => `${JSON.stringify(name)}: ${print(item, inner, name)}`,
    );
    return lines.length ? `{${block(lines)}}` : '{}';
  }
  return `${print(lock, '')}\n`;
}

export function parseLock(text: string, path: string): Lock {
  const damaged = (cause: string): Failure =>
    new Failure(`${path} is damaged: ${cause}. Restore it from version control, and run the check again.`);
  let lock: Lock;
  try {
    lock = JSON.parse(text) as Lock;
  } catch (error) {
    throw damaged(/^<{7}/m.test(text) ? 'it has a merge conflict' : (error as Error).message);
  }
  if (lock?.lockVersion > 1)
    throw new Failure(`${path} has lockVersion ${lock.lockVersion}. Upgrade entt-models to read it.`);
  if (lock?.lockVersion !== 1 || !lock.exports || !lock.models) throw damaged('it is no lock of entt-models');
  for (const [name, entry] of Object.entries(lock.exports)) {
    if (!Array.isArray(entry?.uses) || !entry.uses.every((use) => FORMS.includes(use)))
      throw new Failure(`In ${path}, the uses of ${name} must be a list of "stored", "input" and "output".`);
    try {
      modelsIn(entry.type, lock);
    } catch {
      throw damaged(`a part of ${name} is missing`);
    }
  }
  return lock;
}

/** All that a lock says of a type. */
export function contentsOf(type: Shape, lock: Lock): unknown[] {
  return [type, ...modelsIn(type, lock).values()];
}

/** The models that a value of a type may hold, by name. */
export function modelsIn(type: Shape, lock: Lock): Map<string, ModelEntry> {
  const models = new Map<string, ModelEntry>();
  const shapes = [type];
  for (const { kind, detail, of = [] } of shapes) {
    shapes.push(...of);
    if (kind !== 'model' || models.has(detail as string)) continue;
    const model = lock.models[detail as string]!;
    models.set(detail as string, model);
    shapes.push(
      ...Object.values(model.fields).map((field) => field.type),
      ...(model.rest ? [model.rest] : []),
    );
  }
  return models;
}
