import { Matches, Min } from 'class-validator';
import * as words from '../vocabulary.ts';
import {
  Choice,
  Field,
  Flag,
  Integer,
  Many,
  Nullable,
  One,
  Optional,
  Text,
  TextList,
  Time,
  parser,
  toDate,
} from './common.ts';

const toTimestamp = (value: unknown): unknown =>
  typeof value === 'number' && Number.isInteger(value) ? new Date(value * 1000) : toDate(value);

class User {
  @Integer() id!: number;
  @Text() node_id!: string;
  @Text() login!: string;
  @Choice(words.accountTypes) type!: words.AccountType;
  @Flag() site_admin!: boolean;
  @Text() avatar_url!: string;
  @Text() html_url!: string;
}

class Organization {
  @Integer() id!: number;
  @Text() login!: string;
  @Nullable() @Text() description!: string | null;
}

class Installation {
  @Integer() id!: number;
  @Text() node_id!: string;
}

class Repository {
  @Integer() id!: number;
  @Text() node_id!: string;
  @Text() name!: string;
  @Text() full_name!: string;
  @One(User) owner!: User;
  @Text() html_url!: string;
  @Nullable() @Text() description!: string | null;
  @Nullable() @Text() homepage!: string | null;
  @Nullable() @Text() language!: string | null;
  @Text() default_branch!: string;
  @Optional() @TextList() topics?: string[];
  @Optional() @Choice(words.visibilities) visibility?: words.Visibility;
  @Flag() private!: boolean;
  @Flag() fork!: boolean;
  @Flag() archived!: boolean;
  @Integer() size!: number;
  @Integer() stargazers_count!: number;
  @Integer() forks_count!: number;
  @Integer() open_issues_count!: number;
  @Time(toTimestamp) created_at!: Date;
  @Time() updated_at!: Date;
  @Nullable() @Time(toTimestamp) pushed_at!: Date | null;
}

class Label {
  @Integer() id!: number;
  @Text() name!: string;
  @Field() @Matches(words.hexColor) color!: string;
  @Flag() default!: boolean;
  @Optional() @Nullable() @Text() description?: string | null;
}

class Milestone {
  @Integer() id!: number;
  @Integer() number!: number;
  @Text() title!: string;
  @Nullable() @Text() description!: string | null;
  @Nullable() @One(User) creator!: User | null;
  @Choice(words.states) state!: words.State;
  @Integer() open_issues!: number;
  @Integer() closed_issues!: number;
  @Time() created_at!: Date;
  @Nullable() @Time() due_on!: Date | null;
  @Nullable() @Time() closed_at!: Date | null;
}

class Ticket {
  @Integer() id!: number;
  @Integer() @Min(1) number!: number;
  @Text() title!: string;
  @Nullable() @Text() body!: string | null;
  @Text() html_url!: string;
  @Nullable() @One(User) user!: User | null;
  @Choice(words.associations) author_association!: words.Association;
  @Many(User) assignees!: User[];
  @Nullable() @One(Milestone) milestone!: Milestone | null;
  @Integer() comments!: number;
  @Optional() @Nullable() @Choice(words.lockReasons) active_lock_reason?: words.LockReason | null;
  @Time() created_at!: Date;
  @Time() updated_at!: Date;
  @Nullable() @Time() closed_at!: Date | null;
}

class Issue extends Ticket {
  @Optional() @Choice(words.states) state?: words.State;
  @Optional() @Flag() locked?: boolean;
  @Optional() @Many(Label) labels?: Label[];
}

class Branch {
  @Text() label!: string;
  @Text() ref!: string;
  @Field() @Matches(words.commitHash) sha!: string;
  @Nullable() @One(User) user!: User | null;
  @Nullable() @One(Repository) repo!: Repository | null;
}

class PullRequest extends Ticket {
  @Choice(words.states) state!: words.State;
  @Flag() locked!: boolean;
  @Many(Label) labels!: Label[];
  @Flag() draft!: boolean;
  @One(Branch) head!: Branch;
  @One(Branch) base!: Branch;
  @Many(User) requested_reviewers!: User[];
  @Nullable() @Flag() merged!: boolean | null;
  @Nullable() @Flag() mergeable!: boolean | null;
  @Nullable() @Time() merged_at!: Date | null;
  @Nullable() @Text() merge_commit_sha!: string | null;
  @Integer() commits!: number;
  @Integer() additions!: number;
  @Integer() deletions!: number;
  @Integer() changed_files!: number;
}

class Identity {
  @Text() name!: string;
  @Nullable() @Text() email!: string | null;
  @Optional() @Text() username?: string;
}

class Commit {
  @Field() @Matches(words.commitHash) id!: string;
  @Text() tree_id!: string;
  @Flag() distinct!: boolean;
  @Text() message!: string;
  @Time() timestamp!: Date;
  @Text() url!: string;
  @One(Identity) author!: Identity;
  @One(Identity) committer!: Identity;
  @TextList() added!: string[];
  @TextList() removed!: string[];
  @TextList() modified!: string[];
}

class WebhookEvent {
  @One(Repository) repository!: Repository;
  @One(User) sender!: User;
  @Optional() @One(Organization) organization?: Organization;
  @Optional() @One(Installation) installation?: Installation;
}

class IssuesEvent extends WebhookEvent {
  @Choice(words.issueActions) action!: words.IssueAction;
  @One(Issue) issue!: Issue;
  @Optional() @One(Label) label?: Label;
  @Optional() @Nullable() @One(User) assignee?: User | null;
  @Optional() @One(Milestone) milestone?: Milestone;
}

class PullRequestEvent extends WebhookEvent {
  @Choice(words.pullRequestActions) action!: words.PullRequestAction;
  @Integer() number!: number;
  @One(PullRequest) pull_request!: PullRequest;
  @Optional() @One(Label) label?: Label;
  @Optional() @Nullable() @One(User) assignee?: User | null;
  @Optional() @One(User) requested_reviewer?: User;
}

class PushEvent extends WebhookEvent {
  @Text() ref!: string;
  @Field() @Matches(words.commitHash) before!: string;
  @Field() @Matches(words.commitHash) after!: string;
  @Flag() created!: boolean;
  @Flag() deleted!: boolean;
  @Flag() forced!: boolean;
  @Nullable() @Text() base_ref!: string | null;
  @Text() compare!: string;
  @Many(Commit) commits!: Commit[];
  @Nullable() @One(Commit) head_commit!: Commit | null;
  @One(Identity) pusher!: Identity;
}

export const parsers = {
  issues: parser(IssuesEvent),
  pull_request: parser(PullRequestEvent),
  push: parser(PushEvent),
};
