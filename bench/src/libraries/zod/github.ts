import * as z from 'zod';
import * as words from '../vocabulary.ts';
import { date, parser } from './common.ts';

const text = z.string();
const integer = z.int();
const boolean = z.boolean();
const hash = text.regex(words.commitHash);
const state = z.enum(words.states);
const timestamp = z
  .union([z.iso.datetime({ offset: true }), integer])
  .transform((sent) => new Date(typeof sent === 'number' ? sent * 1000 : sent));

const user = z.object({
  id: integer,
  node_id: text,
  login: text,
  type: z.enum(words.accountTypes),
  site_admin: boolean,
  avatar_url: text,
  html_url: text,
});

const repository = z.object({
  id: integer,
  node_id: text,
  name: text,
  full_name: text,
  owner: user,
  html_url: text,
  description: text.nullable(),
  homepage: text.nullable(),
  language: text.nullable(),
  default_branch: text,
  topics: z.array(text).optional(),
  visibility: z.enum(words.visibilities).optional(),
  private: boolean,
  fork: boolean,
  archived: boolean,
  size: integer,
  stargazers_count: integer,
  forks_count: integer,
  open_issues_count: integer,
  created_at: timestamp,
  updated_at: date,
  pushed_at: timestamp.nullable(),
});

const label = z.object({
  id: integer,
  name: text,
  color: text.regex(words.hexColor),
  default: boolean,
  description: text.nullish(),
});

const milestone = z.object({
  id: integer,
  number: integer,
  title: text,
  description: text.nullable(),
  creator: user.nullable(),
  state,
  open_issues: integer,
  closed_issues: integer,
  created_at: date,
  due_on: date.nullable(),
  closed_at: date.nullable(),
});

const ticket = {
  id: integer,
  number: integer.min(1),
  title: text,
  body: text.nullable(),
  html_url: text,
  user: user.nullable(),
  author_association: z.enum(words.associations),
  assignees: z.array(user),
  milestone: milestone.nullable(),
  comments: integer,
  active_lock_reason: z.enum(words.lockReasons).nullish(),
  created_at: date,
  updated_at: date,
  closed_at: date.nullable(),
};

const issue = z.object({
  ...ticket,
  state: state.optional(),
  locked: boolean.optional(),
  labels: z.array(label).optional(),
});

const branch = z.object({
  label: text,
  ref: text,
  sha: hash,
  user: user.nullable(),
  repo: repository.nullable(),
});

const pullRequest = z.object({
  ...ticket,
  state,
  locked: boolean,
  labels: z.array(label),
  draft: boolean,
  head: branch,
  base: branch,
  requested_reviewers: z.array(user),
  merged: boolean.nullable(),
  mergeable: boolean.nullable(),
  merged_at: date.nullable(),
  merge_commit_sha: text.nullable(),
  commits: integer,
  additions: integer,
  deletions: integer,
  changed_files: integer,
});

const identity = z.object({ name: text, email: text.nullable(), username: text.optional() });

const commit = z.object({
  id: hash,
  tree_id: text,
  distinct: boolean,
  message: text,
  timestamp: date,
  url: text,
  author: identity,
  committer: identity,
  added: z.array(text),
  removed: z.array(text),
  modified: z.array(text),
});

const event = {
  repository,
  sender: user,
  organization: z.object({ id: integer, login: text, description: text.nullable() }).optional(),
  installation: z.object({ id: integer, node_id: text }).optional(),
};

export const parsers = {
  issues: parser(
    z.object({
      ...event,
      action: z.enum(words.issueActions),
      issue,
      label: label.optional(),
      assignee: user.nullish(),
      milestone: milestone.optional(),
    }),
  ),
  pull_request: parser(
    z.object({
      ...event,
      action: z.enum(words.pullRequestActions),
      number: integer,
      pull_request: pullRequest,
      label: label.optional(),
      assignee: user.nullish(),
      requested_reviewer: user.optional(),
    }),
  ),
  push: parser(
    z.object({
      ...event,
      ref: text,
      before: hash,
      after: hash,
      created: boolean,
      deleted: boolean,
      forced: boolean,
      base_ref: text.nullable(),
      compare: text,
      commits: z.array(commit),
      head_commit: commit.nullable(),
      pusher: identity,
    }),
  ),
};
