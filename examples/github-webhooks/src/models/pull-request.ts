import { EnTT, Entity, Integer, Property, Validate, enumOf, pattern } from 'entt-models';
import { User } from './accounts.ts';
import { Label } from './label.ts';
import { Repository } from './repository.ts';
import { Ticket } from './ticket.ts';
import { type State, commitHash, states } from './vocabulary.ts';

@Entity({ naming: 'snake_case' })
export class Branch extends EnTT {
  @Property(String) label!: string;
  @Property(String) ref!: string;
  @Property(String) @Validate(pattern(commitHash)) sha!: string;
  @Property(User, { nullable: true }) user!: User | null;
  /** Null once the fork has been deleted. */
  @Property(Repository, { nullable: true }) repo!: Repository | null;
}

@Entity({ naming: 'snake_case' })
export class PullRequest extends Ticket {
  @Property(enumOf(states)) state!: State;
  @Property(Boolean) locked!: boolean;
  @Property([Label]) labels!: Label[];
  @Property(Boolean) draft!: boolean;
  @Property(Branch) head!: Branch;
  @Property(Branch) base!: Branch;
  @Property([User]) requestedReviewers!: User[];
  @Property(Boolean, { nullable: true }) merged!: boolean | null;
  /** Null while GitHub is still working it out. */
  @Property(Boolean, { nullable: true }) mergeable!: boolean | null;
  @Property(Date, { nullable: true }) mergedAt!: Date | null;
  @Property(String, { nullable: true }) mergeCommitSha!: string | null;
  @Property(Integer) commits!: number;
  @Property(Integer) additions!: number;
  @Property(Integer) deletions!: number;
  @Property(Integer) changedFiles!: number;
}
