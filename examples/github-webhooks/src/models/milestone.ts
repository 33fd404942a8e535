import { EnTT, Entity, Integer, Property, enumOf } from 'entt-models';
import { User } from './accounts.ts';
import { type State, states } from './vocabulary.ts';

@Entity({ naming: 'snake_case' })
export class Milestone extends EnTT {
  @Property(Integer, { id: true }) id!: number;
  @Property(Integer) number!: number;
  @Property(String) title!: string;
  @Property(String, { nullable: true }) description!: string | null;
  @Property(User, { nullable: true }) creator!: User | null;
  @Property(enumOf(states)) state!: State;
  @Property(Integer) openIssues!: number;
  @Property(Integer) closedIssues!: number;
  @Property(Date) createdAt!: Date;
  @Property(Date, { nullable: true }) dueOn!: Date | null;
  @Property(Date, { nullable: true }) closedAt!: Date | null;
}
