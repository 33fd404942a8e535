import { EnTT, Entity, Integer, Property, Validate, pattern } from 'entt-models';
import { hexColor } from './vocabulary.ts';

@Entity({ naming: 'snake_case' })
export class Label extends EnTT {
  @Property(Integer, { id: true }) id!: number;
  @Property(String) name!: string;
  @Property(String) @Validate(pattern(hexColor)) color!: string;
  @Property(Boolean) default!: boolean;
  @Property(String, { optional: true, nullable: true }) description?: string | null;
}
