import { Entity, EnTT } from 'entt-models';

/** Declares a class `Lost`, with `@Entity()` above another library's decorator. */
export function declareAbove(theirs: ClassDecorator): unknown {
  @Entity()
  @theirs
  class Lost extends EnTT {}
  return Lost;
}
