import * as words from '../vocabulary.ts';
import { boolean, date, integer, list, matching, object, oneOf, text } from './common.ts';

export const textOrNull = (value: unknown): string | null => (value === null ? null : text(value));
export const dateOrNull = (value: unknown): Date | null => (value === null ? null : date(value));
export const userOrNull = (value: unknown): object | null => (value === null ? null : user(value));
export const hash = (value: unknown): string => matching(value, words.commitHash);

const timestamp = (value: unknown): Date =>
  typeof value === 'number' ? new Date(integer(value) * 1000) : date(value);

export function user(input: unknown): object {
  const wire = object(input);
  return {
    id: integer(wire.id),
    nodeId: text(wire.node_id),
    login: text(wire.login),
    type: oneOf(wire.type, words.accountTypes),
    siteAdmin: boolean(wire.site_admin),
    avatarUrl: text(wire.avatar_url),
    htmlUrl: text(wire.html_url),
  };
}

export function organization(input: unknown): object {
  const wire = object(input);
  return { id: integer(wire.id), login: text(wire.login), description: textOrNull(wire.description) };
}

export function installation(input: unknown): object {
  const wire = object(input);
  return { id: integer(wire.id), nodeId: text(wire.node_id) };
}

export function repository(input: unknown): object {
  const wire = object(input);
  const { topics, visibility, pushed_at } = wire;
  return {
    id: integer(wire.id),
    nodeId: text(wire.node_id),
    name: text(wire.name),
    fullName: text(wire.full_name),
    owner: user(wire.owner),
    htmlUrl: text(wire.html_url),
    description: textOrNull(wire.description),
    homepage: textOrNull(wire.homepage),
    language: textOrNull(wire.language),
    defaultBranch: text(wire.default_branch),
    topics: topics === undefined ? undefined : list(topics, text),
    visibility: visibility === undefined ? undefined : oneOf(visibility, words.visibilities),
    private: boolean(wire.private),
    fork: boolean(wire.fork),
    archived: boolean(wire.archived),
    size: integer(wire.size),
    stargazersCount: integer(wire.stargazers_count),
    forksCount: integer(wire.forks_count),
    openIssuesCount: integer(wire.open_issues_count),
    createdAt: timestamp(wire.created_at),
    updatedAt: date(wire.updated_at),
    pushedAt: pushed_at === null ? null : timestamp(pushed_at),
  };
}

export function label(input: unknown): object {
  const wire = object(input);
  const { description } = wire;
  return {
    id: integer(wire.id),
    name: text(wire.name),
    color: matching(wire.color, words.hexColor),
    default: boolean(wire.default),
    description: description == null ? description : text(description),
  };
}

export function milestone(input: unknown): object {
  const wire = object(input);
  return {
    id: integer(wire.id),
    number: integer(wire.number),
    title: text(wire.title),
    description: textOrNull(wire.description),
    creator: userOrNull(wire.creator),
    state: oneOf(wire.state, words.states),
    openIssues: integer(wire.open_issues),
    closedIssues: integer(wire.closed_issues),
    createdAt: date(wire.created_at),
    dueOn: dateOrNull(wire.due_on),
    closedAt: dateOrNull(wire.closed_at),
  };
}

export function identity(input: unknown): object {
  const { name, email, username } = object(input);
  return {
    name: text(name),
    email: textOrNull(email),
    username: username === undefined ? undefined : text(username),
  };
}

export function commit(input: unknown): object {
  const wire = object(input);
  return {
    id: hash(wire.id),
    treeId: text(wire.tree_id),
    distinct: boolean(wire.distinct),
    message: text(wire.message),
    timestamp: date(wire.timestamp),
    url: text(wire.url),
    author: identity(wire.author),
    committer: identity(wire.committer),
    added: list(wire.added, text),
    removed: list(wire.removed, text),
    modified: list(wire.modified, text),
  };
}
