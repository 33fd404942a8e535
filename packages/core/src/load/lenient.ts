import { ValidationError } from '../issues/errors';
import { tooDeep } from '../issues/issue';
import { Call, type CheckOptions } from '../plan/call';
import type { Mode } from '../plan/mode';
import { listenerOf } from '../settings';
import type { Type } from '../types/type';
import { Unknown } from '../types/unknown';
import { checkMode } from '../validate/mode';
import { prepare } from './text';

/** The options of a read in which no tolerant type lets anything go. */
export const AS_GIVEN: CheckOptions & { validate: false } = { validate: false };

/** A call that walks on past every issue, because its caller wants the value whatever is wrong with it. */
export function lenientCall(options: CheckOptions): Call {
  const call = new Call(options, 'skip');
  call.lenient = true;
  return call;
}

/** Throws if the call met what it cannot keep. Otherwise `onIssue` hears what was let through. */
export function endLenientCall(call: Call, mode: Mode, type: Type, input: unknown): void {
  if (call.cannotKeep) call.assert(type);
  const issues = call.issues();
  // A bad value was kept without a look inside, and whatever walks the instance later relies on the limit.
  const walk = call.failures && !call.overflowed ? measureDepth(input, call.options) : call;
  if (walk.overflowed) {
    const found = walk.issues().find(({ code }) => code === 'tooDeep');
    throw new ValidationError([found ?? { ...tooDeep(call.depthLimit), path: [], wirePath: [] }]);
  }
  if (mode.settings.rules) for (const issue of issues) listenerOf(call.options)?.(issue);
}

function measureDepth(input: unknown, { limits }: CheckOptions): Call {
  const call = lenientCall({ limits });
  call.walk(checkMode().with('rules', false).readerOf(Unknown), input);
  return call;
}

/** Reads leniently. A root of the wrong type is refused even so, as there is no instance to keep it in. */
export function readLeniently(type: Type, input: unknown, mode: Mode, call: Call): unknown {
  const prepared = prepare(input, mode, call);
  const value = call.walk(mode.readerOf(type), prepared);
  if (!type.is(value) && !call.overflowed) call.assert(type);
  endLenientCall(call, mode, type, prepared);
  return value;
}
