import { entriesOf, isBlankText, isObject } from '../shared/objects';
import { isStackOverflow } from '../shared/stack';
import { DefinitionError, EnttValidationError } from './errors';
import type { Problem } from './issue';
import { UNREADABLE } from './problems';

/** The engine's own errors describe code, or quote the text that they could not read. */
const ENGINE_ERROR = /^(Type|Reference|Syntax)Error$/;

/**
 * The problem with a value that made a setter, a `set` function or a constructor throw. The error's message is
 * passed on unless it repeats the value.
 */
export function refusalFor(error: unknown, value: unknown): Problem {
  if (error instanceof DefinitionError || isStackOverflow(error)) throw error;
  if (error instanceof EnttValidationError)
    return { code: error.type, message: error.message || UNREADABLE.message, params: error.context };
  const { name, message } = Object(error) as Partial<Error>;
  const isRepeated = (part: unknown): boolean =>
    entriesOf(part)?.some(([, item]) => isRepeated(item)) ??
    (!isObject(part) &&
      !isBlankText(part) &&
      mentions(message!.toLowerCase(), String(part).trim().toLowerCase()));
  return message && !ENGINE_ERROR.test(name!) && !isRepeated(value) ? { ...UNREADABLE, message } : UNREADABLE;
}

/** A short value counts only as a word of its own, because most messages have an "e" in them. */
function mentions(message: string, value: string): boolean {
  const spaced = (text: string): string => ` ${text} `.replace(/[^\p{L}\p{N}]+/gu, ' ');
  return message.includes(value) && (value.length > 3 || spaced(message).includes(spaced(value)));
}
