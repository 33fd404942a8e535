import type { UnknownKeys } from '../schema/options';
import { caches, config, type Codegen } from '../settings';
import { hide, remember, type Class } from '../shared/objects';
import { madeInTime } from '../shared/runtime';
import { isModelType } from '../types/model';
import { resolveType } from '../types/spec';
import type { Form, Io, Read, ReadMode, Source, Type } from '../types/type';
import { activeGenerator } from './generator';

type Ids = 'only' | 'except' | undefined;

/** All that makes one kind of load or check differ from another. */
interface ModeSettings {
  readonly source: Source;
  readonly io: Io | 'stored';
  readonly context: string | undefined;
  /** Overrides the policy of every model. */
  readonly unknownKeys: UnknownKeys | undefined;
  readonly defaults: boolean;
  /** Whether `set` functions run. */
  readonly hooks: boolean;
  /** The load keeps bad values, even where it tries the options of a union one by one. */
  readonly lenient: boolean;
  /** Whether rules run. Types are always read, because they convert. */
  readonly rules: boolean;
  /** What becomes of an instance in the input. `create` keeps the nested ones, and copies one at the root. */
  readonly instances: 'copy' | 'keep' | 'keepNested';
  readonly prefersRuntime: boolean;
  /** The source is JSON, in a part of which `coerced` reads text as a query would. */
  readonly inJson: boolean;
  readonly migrates: boolean;
  readonly ids: Ids;
  readonly nestedIds: Ids;
  readonly codegen: Codegen;
  /** Only the verdict is wanted, so nothing is built for it. */
  readonly onlyJudges?: true | undefined;
}

/** Loads a whole input without a call. Gives undefined, and has had no effect, unless the input is plainly good. */
export type Direct = (input: unknown, options: { limits?: unknown }) => unknown;

/** The reader of a type in a mode. It is replaced when generated code takes over. */
export interface ReaderCell {
  readonly mode: Mode;
  readonly type: Type;
  read: Read;
  /** Only generated code has this. */
  direct: Direct | undefined;
}

interface Variant {
  readonly key: keyof ModeSettings;
  readonly value: unknown;
  readonly mode: Mode;
}

/** A kind of load or check. There is one for each combination of settings, and it never changes. */
export abstract class Mode implements ReadMode {
  declare readonly settings: ModeSettings;
  declare readonly source: Source;
  declare readonly isText: boolean;
  declare readonly hasBlanks: boolean;
  declare readonly isWire: boolean;
  declare readonly prefersRuntime: boolean;
  declare readonly migrates: boolean;
  declare readonly isFinal: boolean;
  declare readonly form: Form;
  readonly plans = new WeakMap<Class, unknown>();
  /** Where it and its variants are kept: apart from all others, if no model is known to have its context. */
  family = caches.modes;
  protected readonly cells = new WeakMap<Type, ReaderCell>();
  private readonly variants: Variant[] = [];

  constructor(settings: ModeSettings) {
    const { source } = (this.settings = settings);
    this.source = source;
    this.isText = source === 'query' || source === 'form';
    this.hasBlanks = this.isText && !settings.inJson;
    this.isWire = source !== 'held' && source !== 'values';
    this.prefersRuntime = settings.prefersRuntime;
    this.migrates = settings.migrates;
    this.form = this.isWire ? settings.io : 'own';
    this.isFinal = source === 'held' || this.form === 'stored';
  }

  abstract modelReader(model: Class, exact: boolean): Read;

  /** The mode that checks a runtime value where it stands, in the middle of a walk in this one. */
  abstract get held(): Mode;

  get strict(): this {
    return this.with('rules', true);
  }

  /** The mode that differs from this one in one setting. */
  with<K extends keyof ModeSettings>(key: K, value: ModeSettings[K]): this {
    // A program asks for few of them, so a search is quicker than a Map.
    for (let index = 0; index < this.variants.length; index++) {
      const variant = this.variants[index]!;
      if (variant.value === value && variant.key === key) return variant.mode as this;
    }
    return this.addVariant(key, value);
  }

  private addVariant(key: keyof ModeSettings, value: unknown): this {
    const mode = modeFor(
      this.constructor as ModeClass<this>,
      { ...this.settings, [key]: value },
      this.family,
    );
    if (key !== 'context' || caches.contexts.has(value as string)) this.variants.push({ key, value, mode });
    return mode;
  }

  readerOf(type: Type): Read {
    return this.cells.get(type)?.read ?? this.firstReaderOf(type);
  }

  private firstReaderOf(type: Type): Read {
    return madeInTime(() => this.cellOf(type).read);
  }

  cellOf(type: Type): ReaderCell {
    return this.cells.get(type) ?? this.createCell(type);
  }

  protected createCell(type: Type): ReaderCell {
    // A type that holds itself finds this while its reader is being made.
    const cell: ReaderCell = {
      mode: this,
      type,
      read: (value, call, depth) => this.readerOf(type)(value, call, depth),
      direct: undefined,
    };
    this.cells.set(type, cell);
    try {
      const slow = this.interpret(type);
      cell.read = activeGenerator?.reader(type, this, slow) ?? slow;
    } catch (error) {
      this.cells.delete(type);
      throw error;
    }
    return cell;
  }

  protected interpret(type: Type): Read {
    return type.reader(this);
  }
}

type ModeClass<M> = new (settings: ModeSettings) => M;

/** The one mode with these settings. Those that are not named are as in a call with no options. */
export function modeFor<M extends Mode>(
  kind: ModeClass<M>,
  own: Partial<ModeSettings> & { source: Source },
  outer = caches.modes,
): M {
  const settings: ModeSettings = {
    io: 'input',
    context: undefined,
    unknownKeys: undefined,
    defaults: true,
    hooks: true,
    lenient: false,
    rules: true,
    instances: 'copy',
    prefersRuntime: false,
    inJson: false,
    migrates: true,
    ids: undefined,
    nestedIds: undefined,
    codegen: config.codegen,
    ...own,
  };
  const family =
    outer !== caches.modes || caches.contexts.has(settings.context) ? outer : new Map<string, unknown>();
  return remember(family, JSON.stringify(settings), () => Object.assign(new kind(settings), { family })) as M;
}

export function takesAllDefaults({ settings, form }: Mode): boolean {
  return settings.defaults && form !== 'stored';
}

/** A named property of the class, which engines find faster than a symbol or a WeakMap's entry. */
interface Shortcut {
  /** A subclass inherits the property, so it names the class that it is for. */
  '~read'?: { readonly model: unknown; cell: ReaderCell };
}

/** The reader of what a call names as its type. A class holds the one that it was last read with. */
export function rootCell(spec: unknown, mode: Mode): ReaderCell {
  const shortcut = (spec as Shortcut | undefined)?.['~read'];
  if (shortcut === undefined || shortcut.model !== spec) return findCell(spec, mode);
  if (shortcut.cell.mode !== mode) shortcut.cell = mode.cellOf(shortcut.cell.type);
  return shortcut.cell;
}

function findCell(spec: unknown, mode: Mode): ReaderCell {
  const cell = mode.cellOf(resolveType(spec));
  if (isModelType(cell.type) && cell.type.model === spec)
    hide(cell.type.model, '~read', { model: spec, cell });
  return cell;
}
