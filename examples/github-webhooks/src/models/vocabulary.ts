// The lists hold values that the sample payloads never use, so that other deliveries parse too.

export const accountTypes = ['User', 'Organization', 'Bot', 'Mannequin'] as const;
export const visibilities = ['public', 'private', 'internal'] as const;
export const states = ['open', 'closed'] as const;
export const lockReasons = ['resolved', 'off-topic', 'too heated', 'spam'] as const;

export const associations = [
  'OWNER',
  'MEMBER',
  'COLLABORATOR',
  'CONTRIBUTOR',
  'FIRST_TIME_CONTRIBUTOR',
  'FIRST_TIMER',
  'MANNEQUIN',
  'NONE',
] as const;

const sharedActions = [
  'opened',
  'edited',
  'closed',
  'reopened',
  'assigned',
  'unassigned',
  'labeled',
  'unlabeled',
  'milestoned',
  'demilestoned',
  'locked',
  'unlocked',
] as const;

export const issueActions = [
  ...sharedActions,
  'deleted',
  'transferred',
  'pinned',
  'unpinned',
  'typed',
  'untyped',
] as const;

export const pullRequestActions = [
  ...sharedActions,
  'synchronize',
  'converted_to_draft',
  'ready_for_review',
  'review_requested',
  'review_request_removed',
  'auto_merge_enabled',
  'auto_merge_disabled',
  'enqueued',
  'dequeued',
] as const;

export type AccountType = (typeof accountTypes)[number];
export type Visibility = (typeof visibilities)[number];
export type State = (typeof states)[number];
export type LockReason = (typeof lockReasons)[number];
export type Association = (typeof associations)[number];
export type IssueAction = (typeof issueActions)[number];
export type PullRequestAction = (typeof pullRequestActions)[number];

export const commitHash = /^[0-9a-f]{40}$/;
export const hexColor = /^[0-9a-fA-F]{6}$/;
