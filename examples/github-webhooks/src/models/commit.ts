import { EnTT, Entity, Property, Validate, pattern } from 'entt-models';
import { commitHash } from './vocabulary.ts';

/** A person as git records them. Git takes any text as an address, so there is no `email()` rule. */
@Entity({ naming: 'snake_case' })
export class GitIdentity extends EnTT {
  @Property(String) name!: string;
  @Property(String, { nullable: true }) email!: string | null;
  @Property(String, { optional: true }) username?: string;
}

@Entity({ naming: 'snake_case' })
export class Commit extends EnTT {
  @Property(String, { id: true }) @Validate(pattern(commitHash)) id!: string;
  @Property(String) treeId!: string;
  @Property(Boolean) distinct!: boolean;
  @Property(String) message!: string;
  @Property(Date) timestamp!: Date;
  @Property(String) url!: string;
  @Property(GitIdentity) author!: GitIdentity;
  @Property(GitIdentity) committer!: GitIdentity;
  @Property([String]) added!: string[];
  @Property([String]) removed!: string[];
  @Property([String]) modified!: string[];
}
