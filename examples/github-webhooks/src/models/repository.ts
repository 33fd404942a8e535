import { EnTT, Entity, Integer, Property, enumOf } from 'entt-models';
import { User } from './accounts.ts';
import { Timestamp } from './timestamp.ts';
import { type Visibility, visibilities } from './vocabulary.ts';

@Entity({ naming: 'snake_case' })
export class Repository extends EnTT {
  @Property(Integer, { id: true }) id!: number;
  @Property(String) nodeId!: string;
  @Property(String) name!: string;
  @Property(String) fullName!: string;
  @Property(User) owner!: User;
  @Property(String) htmlUrl!: string;
  @Property(String, { nullable: true }) description!: string | null;
  @Property(String, { nullable: true }) homepage!: string | null;
  @Property(String, { nullable: true }) language!: string | null;
  @Property(String) defaultBranch!: string;
  @Property([String], { optional: true }) topics?: string[];
  @Property(enumOf(visibilities), { optional: true }) visibility?: Visibility;
  @Property(Boolean) private!: boolean;
  @Property(Boolean) fork!: boolean;
  @Property(Boolean) archived!: boolean;
  @Property(Integer) size!: number;
  @Property(Integer) stargazersCount!: number;
  @Property(Integer) forksCount!: number;
  @Property(Integer) openIssuesCount!: number;
  @Property(Timestamp) createdAt!: Date;
  @Property(Date) updatedAt!: Date;
  @Property(Timestamp, { nullable: true }) pushedAt!: Date | null;
}
