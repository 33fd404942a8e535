import { cast, coerced, create, DefinitionError, issuesOf, type Issue, type Type } from 'entt-models';
import { remember, type Class, type Loose } from '../../shared';
import { reading } from '../../types';
import type { TransformerOptions } from '../peers/transformer';
import { contextsFor } from './contexts';

/** What a model made of an input that class-transformer was given. */
export interface Load {
  readonly values: Loose;
  readonly context: string | undefined;
  /** The issues that the values do not show, such as an unknown key. */
  readonly issues: readonly Issue[];
}

const loads = new WeakMap<object, Map<Class, Load>>();

/** What each model has loaded into an instance that class-transformer made, for class-validator to report. */
export function loadsInto(instance: object): Map<Class, Load> {
  return remember(loads, instance, () => new Map<Class, Load>());
}

let heard: Issue[] = [];

/** `cast` keeps its issues to itself. */
function overheard(model: Class, converts: boolean): Type {
  return reading(converts ? coerced(model) : model, undefined, (inner, mode) => {
    const read = mode.readerOf(inner);
    return (input, call, depth) => {
      const value = read(input, call, depth);
      heard = call.issues();
      return value;
    };
  });
}

const readers = [false, true].map(() => new WeakMap<Class, Type>());

export function load(model: Class, input: object, options: TransformerOptions): Load {
  // Nest's serializer makes an instance of a handler's result, which has property names and is no client's input.
  if ('type' in options)
    return {
      values: create<Loose>(model, { ...input }, { validate: false, hooks: false }),
      context: undefined,
      issues: [],
    };
  const [context, other] = contextsFor(model, options.groups);
  if (other)
    throw new DefinitionError(
      `${model.name} is loaded in one context, and the groups name ${context} and ${other}. Give one of them`,
    );
  const converts = !!options.enableImplicitConversion;
  const type = remember(readers[+converts]!, model, () => overheard(model, converts));
  // A copy, because `process.env` is no plain object, and the package reads an instance of another class by its keys.
  const values = cast(type, input instanceof model ? input : { ...input }, { context }) as object;
  const issues = heard;
  const shown = issues.length ? issuesOf(values, { context, skipAsync: true }) : [];
  const places = new Set(shown.map(({ path }) => JSON.stringify(path)));
  return { values, context, issues: issues.filter(({ path }) => !places.has(JSON.stringify(path))) };
}
