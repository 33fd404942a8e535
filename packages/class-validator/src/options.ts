import { Entity, type EntityOptions } from 'entt-models';
import type { Loose } from './shared';

/** The options of `@Entity`, on a class that stays as it is: `new` does not check its argument. */
export function ModelOptions(
  options: Pick<EntityOptions, 'unknownKeys' | 'contexts'> = {},
): (model: object) => void {
  return (model) => void Entity(options)(model as Loose);
}
