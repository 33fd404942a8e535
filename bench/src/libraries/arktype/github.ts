import * as words from '../vocabulary.ts';
import { date, parser, type } from './common.ts';

const text = type('string');
const integer = type('number.integer');
const boolean = type('boolean');
const hash = type(words.commitHash);
const state = type.enumerated(...words.states);
const timestamp = date.or(integer.pipe((seconds) => new Date(seconds * 1000)));

const user = type({
  id: integer,
  node_id: text,
  login: text,
  type: type.enumerated(...words.accountTypes),
  site_admin: boolean,
  avatar_url: text,
  html_url: text,
});

const repository = type({
  id: integer,
  node_id: text,
  name: text,
  full_name: text,
  owner: user,
  html_url: text,
  description: 'string | null',
  homepage: 'string | null',
  language: 'string | null',
  default_branch: text,
  'topics?': 'string[]',
  'visibility?': type.enumerated(...words.visibilities),
  private: boolean,
  fork: boolean,
  archived: boolean,
  size: integer,
  stargazers_count: integer,
  forks_count: integer,
  open_issues_count: integer,
  created_at: timestamp,
  updated_at: date,
  pushed_at: timestamp.or('null'),
});

const label = type({
  id: integer,
  name: text,
  color: words.hexColor,
  default: boolean,
  'description?': 'string | null',
});

const milestone = type({
  id: integer,
  number: integer,
  title: text,
  description: 'string | null',
  creator: user.or('null'),
  state,
  open_issues: integer,
  closed_issues: integer,
  created_at: date,
  due_on: date.or('null'),
  closed_at: date.or('null'),
});

const ticket = type({
  id: integer,
  number: 'number.integer >= 1',
  title: text,
  body: 'string | null',
  html_url: text,
  user: user.or('null'),
  author_association: type.enumerated(...words.associations),
  assignees: user.array(),
  milestone: milestone.or('null'),
  comments: integer,
  'active_lock_reason?': type.enumerated(...words.lockReasons, null),
  created_at: date,
  updated_at: date,
  closed_at: date.or('null'),
});

const issue = ticket.merge({ 'state?': state, 'locked?': boolean, 'labels?': label.array() });

const branch = type({
  label: text,
  ref: text,
  sha: hash,
  user: user.or('null'),
  repo: repository.or('null'),
});

const pullRequest = ticket.merge({
  state,
  locked: boolean,
  labels: label.array(),
  draft: boolean,
  head: branch,
  base: branch,
  requested_reviewers: user.array(),
  merged: 'boolean | null',
  mergeable: 'boolean | null',
  merged_at: date.or('null'),
  merge_commit_sha: 'string | null',
  commits: integer,
  additions: integer,
  deletions: integer,
  changed_files: integer,
});

const identity = type({ name: text, email: 'string | null', 'username?': text });

const commit = type({
  id: hash,
  tree_id: text,
  distinct: boolean,
  message: text,
  timestamp: date,
  url: text,
  author: identity,
  committer: identity,
  added: 'string[]',
  removed: 'string[]',
  modified: 'string[]',
});

const event = type({
  repository,
  sender: user,
  'organization?': { id: integer, login: text, description: 'string | null' },
  'installation?': { id: integer, node_id: text },
});

export const parsers = {
  issues: parser(
    event.merge({
      action: type.enumerated(...words.issueActions),
      issue,
      'label?': label,
      'assignee?': user.or('null'),
      'milestone?': milestone,
    }),
  ),
  pull_request: parser(
    event.merge({
      action: type.enumerated(...words.pullRequestActions),
      number: integer,
      pull_request: pullRequest,
      'label?': label,
      'assignee?': user.or('null'),
      'requested_reviewer?': user,
    }),
  ),
  push: parser(
    event.merge({
      ref: text,
      before: hash,
      after: hash,
      created: boolean,
      deleted: boolean,
      forced: boolean,
      base_ref: 'string | null',
      compare: text,
      commits: commit.array(),
      head_commit: commit.or('null'),
      pusher: identity,
    }),
  ),
};
