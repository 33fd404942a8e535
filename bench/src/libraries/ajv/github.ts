import * as words from '../vocabulary.ts';
import { boolean, date, integer, list, nullable, object, parser, text } from './common.ts';

const hash = { ...text, pattern: words.commitHash.source };
const state = { enum: words.states };
const timestamp = { ...date, type: ['string', 'integer'] };

const user = object({
  id: integer,
  node_id: text,
  login: text,
  type: { enum: words.accountTypes },
  site_admin: boolean,
  avatar_url: text,
  html_url: text,
});

const repository = object(
  {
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
  },
  { topics: list(text), visibility: { enum: words.visibilities } },
);

const label = object(
  { id: integer, name: text, color: { ...text, pattern: words.hexColor.source }, default: boolean },
  { description: nullable(text) },
);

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
  number: { ...integer, minimum: 1 },
  title: text,
  body: nullable(text),
  html_url: text,
  user: nullable(user),
  author_association: { enum: words.associations },
  assignees: list(user),
  milestone: nullable(milestone),
  comments: integer,
  created_at: date,
  updated_at: date,
  closed_at: nullable(date),
};

const lockReason = { enum: [...words.lockReasons, null] };

const issue = object(ticket, { active_lock_reason: lockReason, state, locked: boolean, labels: list(label) });

const branch = object({
  label: text,
  ref: text,
  sha: hash,
  user: nullable(user),
  repo: nullable(repository),
});

const pullRequest = object(
  {
    ...ticket,
    state,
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
  },
  { active_lock_reason: lockReason },
);

const identity = object({ name: text, email: nullable(text) }, { username: text });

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

const origin = { repository, sender: user };
const context = {
  organization: object({ id: integer, login: text, description: nullable(text) }),
  installation: object({ id: integer, node_id: text }),
};

export const parsers = {
  issues: parser(
    object(
      { ...origin, action: { enum: words.issueActions }, issue },
      { ...context, label, assignee: nullable(user), milestone },
    ),
  ),
  pull_request: parser(
    object(
      { ...origin, action: { enum: words.pullRequestActions }, number: integer, pull_request: pullRequest },
      { ...context, label, assignee: nullable(user), requested_reviewer: user },
    ),
  ),
  push: parser(
    object(
      {
        ...origin,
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
      },
      context,
    ),
  ),
};
