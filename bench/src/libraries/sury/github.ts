import * as S from 'sury';
import * as words from '../vocabulary.ts';
import { date } from './common.ts';

const { array, boolean, integer, nullable, nullish, optional, schema: object, string: text } = S;
const choice = (values: readonly [string, ...string[]]): S.Schema<string, string> => S.union([...values]);
const hash = text.with(S.pattern, words.commitHash);
const state = choice(words.states);
const timestamp = S.union([
  date,
  integer.with(S.to, S.date, { decode: (seconds) => new Date(seconds * 1000), encode: 'never' }),
]);

const user = object({
  id: integer,
  node_id: text,
  login: text,
  type: choice(words.accountTypes),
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
  topics: optional(array(text)),
  visibility: optional(choice(words.visibilities)),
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
  color: text.with(S.pattern, words.hexColor),
  default: boolean,
  description: nullish(text),
});

const milestone = object({
  id: integer,
  number: integer,
  title: text,
  description: nullable(text),
  creator: nullable(user),
  state,
  open_issues: integer,
  closed_issues: integer,
  created_at: date,
  due_on: nullable(date),
  closed_at: nullable(date),
});

const ticket = {
  id: integer,
  number: integer.with(S.gte, 1),
  title: text,
  body: nullable(text),
  html_url: text,
  user: nullable(user),
  author_association: choice(words.associations),
  assignees: array(user),
  milestone: nullable(milestone),
  comments: integer,
  active_lock_reason: nullish(choice(words.lockReasons)),
  created_at: date,
  updated_at: date,
  closed_at: nullable(date),
};

const issue = object({
  ...ticket,
  state: optional(state),
  locked: optional(boolean),
  labels: optional(array(label)),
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
  state,
  locked: boolean,
  labels: array(label),
  draft: boolean,
  head: branch,
  base: branch,
  requested_reviewers: array(user),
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
  added: array(text),
  removed: array(text),
  modified: array(text),
});

const event = {
  repository,
  sender: user,
  organization: optional(object({ id: integer, login: text, description: nullable(text) })),
  installation: optional(object({ id: integer, node_id: text })),
};

export const parsers = {
  issues: S.parseOrThrow(
    object({
      ...event,
      action: choice(words.issueActions),
      issue,
      label: optional(label),
      assignee: nullish(user),
      milestone: optional(milestone),
    }),
  ),
  pull_request: S.parseOrThrow(
    object({
      ...event,
      action: choice(words.pullRequestActions),
      number: integer,
      pull_request: pullRequest,
      label: optional(label),
      assignee: nullish(user),
      requested_reviewer: optional(user),
    }),
  ),
  push: S.parseOrThrow(
    object({
      ...event,
      ref: text,
      before: hash,
      after: hash,
      created: boolean,
      deleted: boolean,
      forced: boolean,
      base_ref: nullable(text),
      compare: text,
      commits: array(commit),
      head_commit: nullable(commit),
      pusher: identity,
    }),
  ),
};
