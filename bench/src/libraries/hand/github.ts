import * as words from '../vocabulary.ts';
import { boolean, integer, list, object, oneOf, text } from './common.ts';
import {
  commit,
  hash,
  identity,
  installation,
  label,
  milestone,
  organization,
  repository,
  textOrNull,
  user,
} from './github-parts.ts';
import { issue, pullRequest } from './github-tickets.ts';

function issuesEvent(input: unknown): object {
  const wire = object(input);
  return {
    repository: repository(wire.repository),
    sender: user(wire.sender),
    organization: wire.organization === undefined ? undefined : organization(wire.organization),
    installation: wire.installation === undefined ? undefined : installation(wire.installation),
    action: oneOf(wire.action, words.issueActions),
    issue: issue(wire.issue),
    label: wire.label === undefined ? undefined : label(wire.label),
    assignee: wire.assignee == null ? wire.assignee : user(wire.assignee),
    milestone: wire.milestone === undefined ? undefined : milestone(wire.milestone),
  };
}

function pullRequestEvent(input: unknown): object {
  const wire = object(input);
  return {
    repository: repository(wire.repository),
    sender: user(wire.sender),
    organization: wire.organization === undefined ? undefined : organization(wire.organization),
    installation: wire.installation === undefined ? undefined : installation(wire.installation),
    action: oneOf(wire.action, words.pullRequestActions),
    number: integer(wire.number),
    pullRequest: pullRequest(wire.pull_request),
    label: wire.label === undefined ? undefined : label(wire.label),
    assignee: wire.assignee == null ? wire.assignee : user(wire.assignee),
    requestedReviewer: wire.requested_reviewer === undefined ? undefined : user(wire.requested_reviewer),
  };
}

function pushEvent(input: unknown): object {
  const wire = object(input);
  return {
    repository: repository(wire.repository),
    sender: user(wire.sender),
    organization: wire.organization === undefined ? undefined : organization(wire.organization),
    installation: wire.installation === undefined ? undefined : installation(wire.installation),
    ref: text(wire.ref),
    before: hash(wire.before),
    after: hash(wire.after),
    created: boolean(wire.created),
    deleted: boolean(wire.deleted),
    forced: boolean(wire.forced),
    baseRef: textOrNull(wire.base_ref),
    compare: text(wire.compare),
    commits: list(wire.commits, commit),
    headCommit: wire.head_commit === null ? null : commit(wire.head_commit),
    pusher: identity(wire.pusher),
  };
}

export const parsers = { issues: issuesEvent, pull_request: pullRequestEvent, push: pushEvent };
