import { EnTT, Entity, Integer, Property, Validate, enumOf, min } from 'entt-models';
import { User } from './accounts.ts';
import { Milestone } from './milestone.ts';
import { type Association, type LockReason, associations, lockReasons } from './vocabulary.ts';

/** What an issue and a pull request have in common. */
@Entity({ naming: 'snake_case' })
export class Ticket extends EnTT {
  @Property(Integer, { id: true }) id!: number;
  @Property(Integer) @Validate(min(1)) number!: number;
  @Property(String) title!: string;
  @Property(String, { nullable: true }) body!: string | null;
  @Property(String) htmlUrl!: string;
  @Property(User, { nullable: true }) user!: User | null;
  @Property(enumOf(associations)) authorAssociation!: Association;
  @Property([User]) assignees!: User[];
  @Property(Milestone, { nullable: true }) milestone!: Milestone | null;
  @Property(Integer) comments!: number;
  @Property(enumOf(lockReasons), { optional: true, nullable: true }) activeLockReason?: LockReason | null;
  @Property(Date) createdAt!: Date;
  @Property(Date) updatedAt!: Date;
  @Property(Date, { nullable: true }) closedAt!: Date | null;
}
