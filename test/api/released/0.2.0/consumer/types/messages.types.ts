// The consumer tests hold each compiler's message to the words after each directive.
import { EnTT, Property, enumOf, nullable, setOf } from 'entt-models';
import { Line } from './models';

export class Contradicting extends EnTT {
  // @ts-expect-error: age: the type in the decorator (text) does not match the type of the field (a number)
  @Property(String) age!: number;
  // @ts-expect-error: line: the type in the decorator (a list, each item an object) does not match the type of the field (an object)
  @Property([Line]) line!: Line;
  // @ts-expect-error: sizes: the type in the decorator (a list, each item text) does not match
  @Property([String]) sizes!: readonly number[];
  // @ts-expect-error: ids: the type in the decorator (a Set) does not match
  @Property(setOf(String)) ids!: ReadonlySet<number>;
  // @ts-expect-error: grade: the type in the decorator (text) does not match
  @Property(enumOf(['a', 'b'])) grade!: 'a' | 'c';
  // @ts-expect-error: note: it is declared nullable, but its type has no null
  @Property(nullable(String)) note!: string;
  // @ts-expect-error: total: the type in the decorator (a Date) does not match the type of the field (a number)
  @Property(Date) get total(): number {
    return 1;
  }
}
