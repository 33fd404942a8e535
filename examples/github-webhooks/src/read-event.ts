import { readFileSync } from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { Unknown, ValidationError, parse, parseJson } from 'entt-models';
import { type EventName, type GitHubEvent, eventModels } from './models/events.ts';

/** The file could not be taken as a payload at all. The message is one line. */
export class UnusableFileError extends Error {}

function readBytes(path: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch (error) {
    // Node's own message repeats the path and names the system call.
    const { errno, message } = error as NodeJS.ErrnoException;
    throw new UnusableFileError(getSystemErrorMap().get(errno ?? 0)?.[1] ?? message);
  }
}

/** Takes bytes, not text, so that `parseJson` can see a byte-order mark or UTF-16, which PowerShell writes. */
function decode(bytes: Uint8Array): unknown {
  try {
    return parseJson(Unknown, bytes);
  } catch (error) {
    if (!(error instanceof ValidationError)) throw error;
    throw new UnusableFileError(error.issues[0]!.message);
  }
}

/** GitHub names the event in a header, which a saved payload has lost. */
function recognise(payload: unknown): EventName {
  if (typeof payload === 'object' && payload !== null) {
    if ('pull_request' in payload) return 'pull_request';
    if ('issue' in payload) return 'issues';
    if ('pusher' in payload) return 'push';
  }
  throw new UnusableFileError('not a webhook payload: it has no "issue", "pull_request" or "pusher" key');
}

export function readEvent(path: string): GitHubEvent {
  const payload = decode(readBytes(path));
  return parse(eventModels[recognise(payload)], payload);
}
