import type { Params, Problem } from './issue';

// What the library itself reports. Each type and rule words its own problems. None repeats the rejected value.

export const REQUIRED: Problem = { code: 'required', message: 'is required' };
export const CANT_BE_NULL: Problem = { code: 'cantBeNull', message: 'must not be null' };
export const UNKNOWN_KEY: Problem = { code: 'unknownKey', message: 'is not a known field' };
export const UNREADABLE: Problem = { code: 'unreadable', message: 'could not be read' };
export const READ_ONLY: Problem = { code: 'readOnly', message: 'cannot be changed' };
export const OUT_OF_STACK: Problem = { code: 'tooDeep', message: 'is nested too deeply for the call stack' };

export function wrongType(expected: string, hint?: string, params?: Params): Problem {
  return {
    code: 'wrongType',
    message: `must be ${expected}${hint ? ` (${hint})` : ''}`,
    params: { expected, ...params },
  };
}

export function misspelt(sent: string): Problem {
  return {
    code: 'required',
    message: `is required (found ${JSON.stringify(sent)} instead)`,
    params: { sent },
  };
}

export function tooDeep(limit: number): Problem {
  return {
    code: 'tooDeep',
    message: `is nested more than ${limit} levels deep (limits.depth)`,
    params: { limit },
  };
}

export function tooManyIssues(limit: number): Problem {
  return {
    code: 'tooManyIssues',
    message: `stopped after ${limit} issues (limits.issues)`,
    params: { limit },
  };
}

export function listValues(values: readonly unknown[]): string {
  return values
    .map((value) => (typeof value === 'string' ? JSON.stringify(value) : String(value)))
    .join(', ');
}
