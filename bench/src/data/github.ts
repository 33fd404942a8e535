import { createRequire } from 'node:module';
import {
  boolean,
  but,
  choice,
  date,
  integer,
  list,
  nullable,
  object,
  optional,
  text,
  timestamp,
} from './shape.ts';
import type { Wire } from './wire.ts';

// The fields that examples/github-webhooks models.

const hash = but(text, 'not a hash');

const user = object({
  id: integer,
  node_id: text,
  login: text,
  type: choice,
  site_admin: boolean,
  avatar_url: text,
  html_url: text,
});

const repository = object({
  id: integer,
  node_id: text,
  name: text,
  full_name: text,
  owner: user,
  html_url: text,
  description: nullable(text),
  homepage: nullable(text),
  language: nullable(text),
  default_branch: text,
  topics: optional(list(text)),
  visibility: optional(choice),
  private: boolean,
  fork: boolean,
  archived: boolean,
  size: integer,
  stargazers_count: integer,
  forks_count: integer,
  open_issues_count: integer,
  created_at: timestamp,
  updated_at: date,
  pushed_at: nullable(timestamp),
});

const label = object({
  id: integer,
  name: text,
  color: but(text, 'red'),
  default: boolean,
  description: optional(nullable(text)),
});

const milestone = object({
  id: integer,
  number: integer,
  title: text,
  description: nullable(text),
  creator: nullable(user),
  state: choice,
  open_issues: integer,
  closed_issues: integer,
  created_at: date,
  due_on: nullable(date),
  closed_at: nullable(date),
});

const ticket = {
  id: integer,
  number: but(integer, 0),
  title: text,
  body: nullable(text),
  html_url: text,
  user: nullable(user),
  author_association: choice,
  assignees: list(user),
  milestone: nullable(milestone),
  comments: integer,
  active_lock_reason: optional(nullable(choice)),
  created_at: date,
  updated_at: date,
  closed_at: nullable(date),
};

const issue = object({
  ...ticket,
  state: optional(choice),
  locked: optional(boolean),
  labels: optional(list(label)),
});

const branch = object({
  label: text,
  ref: text,
  sha: hash,
  user: nullable(user),
  repo: nullable(repository),
});

const pullRequest = object({
  ...ticket,
  state: choice,
  locked: boolean,
  labels: list(label),
  draft: boolean,
  head: branch,
  base: branch,
  requested_reviewers: list(user),
  merged: nullable(boolean),
  mergeable: nullable(boolean),
  merged_at: nullable(date),
  merge_commit_sha: nullable(text),
  commits: integer,
  additions: integer,
  deletions: integer,
  changed_files: integer,
});

const identity = object({ name: text, email: nullable(text), username: optional(text) });

const commit = object({
  id: hash,
  tree_id: text,
  distinct: boolean,
  message: text,
  timestamp: date,
  url: text,
  author: identity,
  committer: identity,
  added: list(text),
  removed: list(text),
  modified: list(text),
});

const event = {
  repository,
  sender: user,
  organization: optional(object({ id: integer, login: text, description: nullable(text) })),
  installation: optional(object({ id: integer, node_id: text })),
};

export const eventShapes = {
  issues: object({
    ...event,
    action: choice,
    issue,
    label: optional(label),
    assignee: optional(nullable(user)),
    milestone: optional(milestone),
  }),
  pull_request: object({
    ...event,
    action: choice,
    number: integer,
    pull_request: pullRequest,
    label: optional(label),
    assignee: optional(nullable(user)),
    requested_reviewer: optional(user),
  }),
  push: object({
    ...event,
    ref: text,
    before: hash,
    after: hash,
    created: boolean,
    deleted: boolean,
    forced: boolean,
    base_ref: nullable(text),
    compare: text,
    commits: list(commit),
    head_commit: nullable(commit),
    pusher: identity,
  }),
};

export type EventName = keyof typeof eventShapes;

/** The payloads of those events in @octokit/webhooks-examples (MIT). */
export function githubInputs(): { name: EventName; examples: Wire[] }[] {
  const catalogue: { name: EventName; examples: Wire[] }[] = createRequire(import.meta.url)(
    '@octokit/webhooks-examples',
  );
  return catalogue.filter(({ name }) => Object.hasOwn(eventShapes, name));
}
