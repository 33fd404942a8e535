import { NO_OPTIONS } from '../issues/call-options';
import { misuse } from '../issues/errors';
import type { Issue } from '../issues/issue';
import { isPromise } from '../shared/objects';
import { Check, type CheckOptions } from './check';
import { visitFields } from './flatten';

/** The issues that the fields' `handlers` make of an outside error. Rethrows an error that none of them claims. */
export function handle(
  instance: object,
  error: unknown,
  options: Pick<CheckOptions, 'messages'> = NO_OPTIONS,
): Issue[] {
  const check = new Check(options);
  for (const { path, wirePath, field, instance: owner } of visitFields(instance)) {
    for (const handler of field.options.handlers ?? []) {
      const { code, message = 'is invalid' } = handler;
      const claim = handler.test(error, owner);
      if (isPromise(claim)) misuse(`${field.name}: the test of a handler must not be async`);
      if (claim) check.add({ code, message, path, wirePath });
    }
  }
  if (check.count === 0) throw error;
  return check.issues();
}
