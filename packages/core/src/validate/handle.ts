import { assertOptions, NO_OPTIONS } from '../issues/call-options';
import { misuse } from '../issues/errors';
import type { Issue } from '../issues/issue';
import { Call, type CheckOptions } from '../plan/call';
import { isPromise } from '../shared/objects';
import { visitFields } from './flatten';

/** The issues that the fields' `handlers` make of an outside error. Rethrows an error that none of them claims. */
export function handle(
  instance: object,
  error: unknown,
  options: Pick<CheckOptions, 'messages'> = NO_OPTIONS,
): Issue[] {
  assertOptions(options, /^(context|services|messages|limits|skipAsync)$/);
  const call = new Call(options);
  for (const { path, wirePath, field, instance: owner } of visitFields(instance)) {
    for (const handler of field.options.handlers ?? []) {
      const { code, message = 'is invalid' } = handler;
      const claim = handler.test(error, owner);
      if (isPromise(claim)) misuse(`${field.name}: the test of a handler must not be async`);
      if (claim) call.add({ code, message, path, wirePath });
    }
  }
  if (call.count === 0) throw error;
  return call.issues();
}
