import { schemaOf, type ModelInfo, type Type } from 'entt-models';
import { remember, type Class } from '../../shared';

// The groups of a call choose the contexts of the same names.

const inside = new WeakMap<ModelInfo, ReadonlySet<ModelInfo>>();

/** All that a model may hold, at any depth. */
export function modelsInside(model: Class): ReadonlySet<ModelInfo> {
  return remember(inside, schemaOf(model), () => {
    const found = new Set<ModelInfo>();
    const typesOf = ({ fields, subtypes, rest }: ModelInfo): Type[] => [
      ...fields.map(({ type }) => type),
      ...(subtypes ? [subtypes] : []),
      ...(rest ? [rest.type] : []),
    ];
    const types = new Set(typesOf(schemaOf(model)));
    for (const { parts = [], model: held } of types) {
      if (held) found.add(schemaOf(held));
      [...parts, ...(held ? typesOf(schemaOf(held)) : [])].forEach((type) => types.add(type));
    }
    return found;
  });
}

function modelsFrom(model: Class): ModelInfo[] {
  return [schemaOf(model), ...modelsInside(model)];
}

/** The contexts that are named for some groups. One such as `'admin+create'` takes the place of its parts. */
export function contextsFor(model: Class, groups: readonly string[] | undefined): string[] {
  if (!groups?.length) return [];
  const names = new Set(modelsFrom(model).flatMap(({ contexts }) => [...contexts.keys()]));
  const isWithin = (name: string, list: readonly string[]): boolean =>
    name.split('+').every((part) => list.includes(part));
  const named = [...names].filter((name) => isWithin(name, groups));
  return named.filter(
    (name) => !named.some((other) => other.length > name.length && isWithin(name, other.split('+'))),
  );
}

/** Whether a context leaves something unchecked. */
export function isNarrow(model: Class, context: string): boolean {
  return modelsFrom(model).some(({ contexts }) => {
    const { include, exclude, nested } = contexts.get(context) ?? {};
    return !!(include ?? exclude ?? nested);
  });
}
