import { Property } from 'entt-models';
import { lineageOf, type Class } from '../shared';
import { probe, type Proof } from './proof';

/** The helper that the constructor of every mapped type calls, in Nest's own package and in Swagger's and GraphQL's. */
const HELPER = 'inheritPropertyInitializers';

/** The classes that `PartialType`, `PickType`, `OmitType` or `IntersectionType` made a class from, at any depth. */
export function mappedSourcesOf(type: Class): Class[] {
  const base = lineageOf(type).at(-1);
  if (!base || !Function.prototype.toString.call(base).includes(HELPER)) return [];
  return sourcesMadeBy(base as new () => object);
}

/**
 * A mapped type keeps its sources in a closure, and copies nothing from a model that would tell. Its constructor
 * makes an instance of each and lists that one's keys, so the listing is watched for one synchronous call.
 */
function sourcesMadeBy(Mapped: new () => object): Class[] {
  const sources: Class[] = [];
  const { getOwnPropertyNames } = Object;
  Reflect.set(Object, 'getOwnPropertyNames', (instance: object): string[] => {
    sources.push(instance.constructor as Class);
    return getOwnPropertyNames(instance);
  });
  try {
    new Mapped();
  } finally {
    Reflect.set(Object, 'getOwnPropertyNames', getOwnPropertyNames);
  }
  return sources;
}

export const MAPPED_TYPE_PROOFS = ['mapped-types', 'swagger', 'graphql'].map((name): Proof => ({
  package: `@nestjs/${name}`,
  reads: 'what a mapped type was made from',
  holds({ InputType, Field, PickType }) {
    const { type, prototype } = probe({ field: Property(String) });
    // GraphQL maps only its own classes, and refuses one without a field.
    Field?.(() => String)(prototype, 'field');
    InputType?.({ isAbstract: true })(type);
    return mappedSourcesOf(PickType(type, ['field']) as Class).includes(type);
  },
}));
