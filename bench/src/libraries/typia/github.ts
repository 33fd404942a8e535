import typia, { type tags } from 'typia';
import type * as words from '../vocabulary.ts';
import type { DateText, Integer } from './common.ts';

type Hash = string & tags.Pattern<'^[0-9a-f]{40}$'>;
type Timestamp = DateText | Integer;

interface User {
  id: Integer;
  node_id: string;
  login: string;
  type: words.AccountType;
  site_admin: boolean;
  avatar_url: string;
  html_url: string;
}

interface Repository {
  id: Integer;
  node_id: string;
  name: string;
  full_name: string;
  owner: User;
  html_url: string;
  description: string | null;
  homepage: string | null;
  language: string | null;
  default_branch: string;
  topics?: string[];
  visibility?: words.Visibility;
  private: boolean;
  fork: boolean;
  archived: boolean;
  size: Integer;
  stargazers_count: Integer;
  forks_count: Integer;
  open_issues_count: Integer;
  created_at: Timestamp;
  updated_at: DateText;
  pushed_at: Timestamp | null;
}

interface Label {
  id: Integer;
  name: string;
  color: string & tags.Pattern<'^[0-9a-fA-F]{6}$'>;
  default: boolean;
  description?: string | null;
}

interface Milestone {
  id: Integer;
  number: Integer;
  title: string;
  description: string | null;
  creator: User | null;
  state: words.State;
  open_issues: Integer;
  closed_issues: Integer;
  created_at: DateText;
  due_on: DateText | null;
  closed_at: DateText | null;
}

interface Ticket {
  id: Integer;
  number: Integer & tags.Minimum<1>;
  title: string;
  body: string | null;
  html_url: string;
  user: User | null;
  author_association: words.Association;
  assignees: User[];
  milestone: Milestone | null;
  comments: Integer;
  active_lock_reason?: words.LockReason | null;
  created_at: DateText;
  updated_at: DateText;
  closed_at: DateText | null;
}

interface Issue extends Ticket {
  state?: words.State;
  locked?: boolean;
  labels?: Label[];
}

interface Branch {
  label: string;
  ref: string;
  sha: Hash;
  user: User | null;
  repo: Repository | null;
}

interface PullRequest extends Ticket {
  state: words.State;
  locked: boolean;
  labels: Label[];
  draft: boolean;
  head: Branch;
  base: Branch;
  requested_reviewers: User[];
  merged: boolean | null;
  mergeable: boolean | null;
  merged_at: DateText | null;
  merge_commit_sha: string | null;
  commits: Integer;
  additions: Integer;
  deletions: Integer;
  changed_files: Integer;
}

interface Identity {
  name: string;
  email: string | null;
  username?: string;
}

interface Commit {
  id: Hash;
  tree_id: string;
  distinct: boolean;
  message: string;
  timestamp: DateText;
  url: string;
  author: Identity;
  committer: Identity;
  added: string[];
  removed: string[];
  modified: string[];
}

interface WebhookEvent {
  repository: Repository;
  sender: User;
  organization?: { id: Integer; login: string; description: string | null };
  installation?: { id: Integer; node_id: string };
}

interface IssuesEvent extends WebhookEvent {
  action: words.IssueAction;
  issue: Issue;
  label?: Label;
  assignee?: User | null;
  milestone?: Milestone;
}

interface PullRequestEvent extends WebhookEvent {
  action: words.PullRequestAction;
  number: Integer;
  pull_request: PullRequest;
  label?: Label;
  assignee?: User | null;
  requested_reviewer?: User;
}

interface PushEvent extends WebhookEvent {
  ref: string;
  before: Hash;
  after: Hash;
  created: boolean;
  deleted: boolean;
  forced: boolean;
  base_ref: string | null;
  compare: string;
  commits: Commit[];
  head_commit: Commit | null;
  pusher: Identity;
}

// typia renames at compile time, so unlike the other peers it pays nothing for doing that part of the job.
export const parsers = {
  issues: typia.notations.createAssertCamel<IssuesEvent>(),
  pull_request: typia.notations.createAssertCamel<PullRequestEvent>(),
  push: typia.notations.createAssertCamel<PushEvent>(),
};
