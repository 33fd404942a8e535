// The shared fields are spelled out twice, because spreading them in would slow the limit down.
import * as words from '../vocabulary.ts';
import { atLeast, boolean, date, integer, list, object, oneOf, text } from './common.ts';
import {
  dateOrNull,
  hash,
  label,
  milestone,
  repository,
  textOrNull,
  user,
  userOrNull,
} from './github-parts.ts';

const lockReason = (value: unknown): unknown => (value == null ? value : oneOf(value, words.lockReasons));
const booleanOrNull = (value: unknown): boolean | null => (value === null ? null : boolean(value));

export function issue(input: unknown): object {
  const wire = object(input);
  const { state, locked, labels } = wire;
  return {
    id: integer(wire.id),
    number: atLeast(integer(wire.number), 1),
    title: text(wire.title),
    body: textOrNull(wire.body),
    htmlUrl: text(wire.html_url),
    user: userOrNull(wire.user),
    authorAssociation: oneOf(wire.author_association, words.associations),
    assignees: list(wire.assignees, user),
    milestone: wire.milestone === null ? null : milestone(wire.milestone),
    comments: integer(wire.comments),
    activeLockReason: lockReason(wire.active_lock_reason),
    createdAt: date(wire.created_at),
    updatedAt: date(wire.updated_at),
    closedAt: dateOrNull(wire.closed_at),
    state: state === undefined ? undefined : oneOf(state, words.states),
    locked: locked === undefined ? undefined : boolean(locked),
    labels: labels === undefined ? undefined : list(labels, label),
  };
}

function branch(input: unknown): object {
  const wire = object(input);
  return {
    label: text(wire.label),
    ref: text(wire.ref),
    sha: hash(wire.sha),
    user: userOrNull(wire.user),
    repo: wire.repo === null ? null : repository(wire.repo),
  };
}

export function pullRequest(input: unknown): object {
  const wire = object(input);
  return {
    id: integer(wire.id),
    number: atLeast(integer(wire.number), 1),
    title: text(wire.title),
    body: textOrNull(wire.body),
    htmlUrl: text(wire.html_url),
    user: userOrNull(wire.user),
    authorAssociation: oneOf(wire.author_association, words.associations),
    assignees: list(wire.assignees, user),
    milestone: wire.milestone === null ? null : milestone(wire.milestone),
    comments: integer(wire.comments),
    activeLockReason: lockReason(wire.active_lock_reason),
    createdAt: date(wire.created_at),
    updatedAt: date(wire.updated_at),
    closedAt: dateOrNull(wire.closed_at),
    state: oneOf(wire.state, words.states),
    locked: boolean(wire.locked),
    labels: list(wire.labels, label),
    draft: boolean(wire.draft),
    head: branch(wire.head),
    base: branch(wire.base),
    requestedReviewers: list(wire.requested_reviewers, user),
    merged: booleanOrNull(wire.merged),
    mergeable: booleanOrNull(wire.mergeable),
    mergedAt: dateOrNull(wire.merged_at),
    mergeCommitSha: textOrNull(wire.merge_commit_sha),
    commits: integer(wire.commits),
    additions: integer(wire.additions),
    deletions: integer(wire.deletions),
    changedFiles: integer(wire.changed_files),
  };
}
