import { Logger } from '@nestjs/common';
import { create, defineModel, DefinitionError, isModel, serialize, type TypeSpec } from 'entt-models';
import { fieldNamed, modelsIn, modelsOf, partsOf, typeOf } from '../models';
import { Unsendable } from '../orm/columns';
import { withoutOrm } from '../orm/without-orm';
import { isObject, isThenable, remember } from '../shared';
import { lackFinderFor, type FindLack } from './required';
import { isBytes, isNodeStream, mapStream, yieldsObjects } from './streams';
import type { Sending } from './untyped';

/** The contexts that a result is written in. */
export type Contexts = string | readonly string[] | undefined;

/** Each context by itself. Undefined stands for none. */
export function listOfContexts(contexts: Contexts): readonly (string | undefined)[] {
  const names = typeof contexts === 'object' ? contexts : [contexts];
  return names.length ? names : [undefined];
}

/** What a `@Returns` says. */
export interface Declared {
  readonly type: TypeSpec;
  readonly context: Contexts | ((caller: never, result: never) => Contexts);
}

/** A row is taken as it is: nothing is checked, made up or changed by a hook, and no column rides along as a kept key. */
const AS_ROW = { validate: false, defaults: false, hooks: false, unknownKeys: 'strip' } as const;

/** Writes the results of one handler by its `@Returns`. `caller` is what a function that chooses the contexts is given. */
export class DeclaredWriter {
  /** The first response looks for fields that only seem hidden, as there may be no module to do so at the start. */
  private isAudited = false;
  private readonly finders = new Map<TypeSpec, Map<string | undefined, FindLack | null>>();

  constructor(
    private readonly name: string,
    private readonly declared: Declared,
    private readonly sending: Sending,
    /** What to do about a result that lacks a required field. */
    private onLack: 'throw' | 'log' | 'ignore',
  ) {}

  /** Whether the type has fields with all of an object's keys, so that the object is no envelope around it. */
  hasFields(keys: readonly string[]): boolean {
    return modelsOf(typeOf(this.declared.type)).some((model) => keys.every((key) => fieldNamed(model, key)));
  }

  /** Writes a whole result, which may be bytes or a stream. */
  writeResult(result: unknown, caller: unknown): unknown {
    const { type } = this.declared;
    if (!isObject(result) || isModel(result)) return this.write(result, caller);
    // Express sends any bytes but a Buffer as JSON, which would show keys that were added to them.
    if (ArrayBuffer.isView(result) && !('toJSON' in result))
      return new Uint8Array(result.buffer, result.byteOffset, result.byteLength);
    if (yieldsObjects(result)) {
      // A list may be streamed row by row, or in batches.
      const typeOf = (item: unknown): TypeSpec =>
        Array.isArray(type) && !Array.isArray(item) ? (type[0] as TypeSpec) : type;
      return mapStream(result, (item) => this.write(item, caller, typeOf(item)));
    }
    const isRaw = result instanceof ReadableStream || isBytes(result) || isNodeStream(result);
    return isRaw ? result : this.write(result, caller);
  }

  write(result: unknown, caller: unknown, type = this.declared.type): unknown {
    return result == null ? result : this.convert(result, caller, type).written;
  }

  /** A result as instances of its type, and as what goes out. */
  convert(
    result: unknown,
    caller: unknown,
    type = this.declared.type,
  ): { value: unknown; written: unknown; context: Contexts } {
    if (!this.isAudited) this.sending.assertSendable(modelsIn(this.declared.type, 'output'));
    this.isAudited = true;
    const context = this.contextsFor(caller, result);
    const row = withoutOrm(type, result, true);
    // Making instances first is what gives a plain row its computed fields and its subtype.
    const value = isInstanceOf(type, row) || row instanceof Unsendable ? row : create(type, row, AS_ROW);
    const options = { context, replace: this.sending.options.replace };
    // A context is known to a union if any of its options has it, and `serialize` asks only those that it meets.
    const holder = context !== undefined && holderOf(type);
    const written: unknown = holder
      ? serialize({ result: value }, { ...options, as: holder }).result
      : serialize(value, { ...options, as: type });
    if (this.onLack !== 'ignore') this.checkWhole(written, type, context);
    return { value, written, context };
  }

  private contextsFor(caller: unknown, result: unknown): Contexts {
    const { context } = this.declared;
    if (typeof context !== 'function') return context;
    const chosen: unknown = context(caller as never, result as never);
    if (chosen === undefined || [chosen].flat().every((name) => typeof name === 'string'))
      return chosen as Contexts;
    if (isThenable(chosen)) chosen.then(undefined, () => {});
    throw new DefinitionError(
      `${this.name}: the context function of @Returns must give a name, a list of names or undefined, and cannot be async`,
    );
  }

  private checkWhole(written: unknown, type: TypeSpec, contexts: Contexts): void {
    const finders = remember(this.finders, type, () => new Map<string | undefined, FindLack | null>());
    for (const context of listOfContexts(contexts)) {
      const lack = remember(finders, context, () => lackFinderFor(type, context) ?? null)?.(written);
      if (!lack) continue;
      const text = `${this.name}: the result lacks ${lack.join('.')}, which its @Returns requires. Load it, or make the field optional`;
      if (this.onLack === 'throw') throw new DefinitionError(text);
      new Logger('EnTT').warn(`${text}. This is logged once; checkResults: true makes it a 500.`);
      this.onLack = 'ignore';
      return;
    }
  }
}

const holders = new WeakMap<object, TypeSpec | null>();

/** A model whose one field is a result of this type, if that may be one of several models. */
function holderOf(type: TypeSpec): TypeSpec | null {
  return remember(holders, type as object, () => {
    const isUnion = partsOf(typeOf(type)).some((part) => part['~kind'] === 'union');
    return isUnion ? defineModel('Result', { result: { type } }) : null;
  });
}

/** Saves the walk of `create` in the usual cases. An arrow function, which is a lazy type, has no prototype. */
function isInstanceOf(type: TypeSpec, value: unknown): boolean {
  if (Array.isArray(type)) return Array.isArray(value) && value.every((item) => isInstanceOf(type[0], item));
  return typeof type === 'function' && 'prototype' in type && value instanceof type;
}
