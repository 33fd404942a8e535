import { EnTT, Entity, Integer, Property, Validate, enumOf, pattern } from 'entt-models';
import { Installation, Organization, User } from './accounts.ts';
import { Commit, GitIdentity } from './commit.ts';
import { Issue } from './issue.ts';
import { Label } from './label.ts';
import { Milestone } from './milestone.ts';
import { PullRequest } from './pull-request.ts';
import { Repository } from './repository.ts';
import {
  type IssueAction,
  type PullRequestAction,
  commitHash,
  issueActions,
  pullRequestActions,
} from './vocabulary.ts';

@Entity({ naming: 'snake_case' })
export class WebhookEvent extends EnTT {
  @Property(Repository) repository!: Repository;
  @Property(User) sender!: User;
  @Property(Organization, { optional: true }) organization?: Organization;
  @Property(Installation, { optional: true }) installation?: Installation;
}

@Entity({ naming: 'snake_case' })
export class IssuesEvent extends WebhookEvent {
  @Property(enumOf(issueActions)) action!: IssueAction;
  @Property(Issue) issue!: Issue;
  @Property(Label, { optional: true }) label?: Label;
  @Property(User, { optional: true, nullable: true }) assignee?: User | null;
  @Property(Milestone, { optional: true }) milestone?: Milestone;
}

@Entity({ naming: 'snake_case' })
export class PullRequestEvent extends WebhookEvent {
  @Property(enumOf(pullRequestActions)) action!: PullRequestAction;
  @Property(Integer) number!: number;
  @Property(PullRequest) pullRequest!: PullRequest;
  @Property(Label, { optional: true }) label?: Label;
  @Property(User, { optional: true, nullable: true }) assignee?: User | null;
  @Property(User, { optional: true }) requestedReviewer?: User;
}

@Entity({ naming: 'snake_case' })
export class PushEvent extends WebhookEvent {
  @Property(String) ref!: string;
  @Property(String) @Validate(pattern(commitHash)) before!: string;
  @Property(String) @Validate(pattern(commitHash)) after!: string;
  @Property(Boolean) created!: boolean;
  @Property(Boolean) deleted!: boolean;
  @Property(Boolean) forced!: boolean;
  @Property(String, { nullable: true }) baseRef!: string | null;
  @Property(String) compare!: string;
  @Property([Commit]) commits!: Commit[];
  @Property(Commit, { nullable: true }) headCommit!: Commit | null;
  @Property(GitIdentity) pusher!: GitIdentity;
}

export type GitHubEvent = IssuesEvent | PullRequestEvent | PushEvent;

/** Keyed by the value of the `X-GitHub-Event` header. */
export const eventModels = { issues: IssuesEvent, pull_request: PullRequestEvent, push: PushEvent };

export type EventName = keyof typeof eventModels;
