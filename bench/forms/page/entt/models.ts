import { EnTT, Integer, Property, Validate, maxLength, min, minLength } from 'entt-models';

class Line extends EnTT {
  @Property(String) @Validate(minLength(1), maxLength(80)) description!: string;
  @Property(Integer) @Validate(min(1)) quantity!: number;
  @Property(Number) @Validate(min(0)) price!: number;
}

export class Invoice extends EnTT {
  @Property([Line]) lines: Line[] = [];
}
