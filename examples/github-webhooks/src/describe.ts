import { type GitHubEvent, IssuesEvent, PullRequestEvent } from './models/events.ts';

/** One line about an event, read from its typed fields. */
export function describeEvent(event: GitHubEvent): string {
  const origin = `${event.repository.fullName}, by ${event.sender.login}`;
  if (event instanceof IssuesEvent) {
    const { number, title } = event.issue;
    return `issue #${number} ${event.action}: "${title}" (${origin})`;
  }
  if (event instanceof PullRequestEvent) {
    const { number, head, base, additions, deletions } = event.pullRequest;
    return `pull request #${number} ${event.action}: ${head.ref} into ${base.ref}, +${additions} -${deletions} (${origin})`;
  }
  const count = event.commits.length;
  const change = event.deleted ? 'deleted' : `${count} ${count === 1 ? 'commit' : 'commits'}`;
  return `push to ${event.ref}: ${change} (${origin})`;
}
