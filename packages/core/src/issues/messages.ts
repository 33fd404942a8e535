import { member } from '../shared/objects';
import { formatPath, type Issue } from './issue';

/** Text with `{placeholders}` for the issue's params and `{path}`, or a function. Undefined keeps the default. */
export type Message = string | ((issue: Issue) => string | undefined);

/** A catalogue of messages by code, or one function for all codes. */
export type Messages = Readonly<Record<Issue['code'], Message>> | ((issue: Issue) => string | undefined);

export function messageFrom(messages: Messages | undefined, issue: Issue): string | undefined {
  const message = typeof messages === 'function' ? messages : member(messages, String(issue.code));
  if (typeof message === 'function') return message(issue) as string | undefined;
  if (typeof message !== 'string') return undefined;
  return message.replace(/\{(\w+)\}/g, (placeholder, name: string) =>
    String(member(issue.params, name) ?? (name === 'path' ? formatPath(issue.wirePath) : placeholder)),
  );
}
