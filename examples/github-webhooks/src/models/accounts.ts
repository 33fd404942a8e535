import { EnTT, Entity, Integer, Property, enumOf } from 'entt-models';
import { type AccountType, accountTypes } from './vocabulary.ts';

@Entity({ naming: 'snake_case' })
export class User extends EnTT {
  @Property(Integer, { id: true }) id!: number;
  @Property(String) nodeId!: string;
  @Property(String) login!: string;
  @Property(enumOf(accountTypes)) type!: AccountType;
  @Property(Boolean) siteAdmin!: boolean;
  @Property(String) avatarUrl!: string;
  @Property(String) htmlUrl!: string;
}

@Entity({ naming: 'snake_case' })
export class Organization extends EnTT {
  @Property(Integer, { id: true }) id!: number;
  @Property(String) login!: string;
  @Property(String, { nullable: true }) description!: string | null;
}

/** The GitHub App installation that a delivery was sent to. */
@Entity({ naming: 'snake_case' })
export class Installation extends EnTT {
  @Property(Integer, { id: true }) id!: number;
  @Property(String) nodeId!: string;
}
