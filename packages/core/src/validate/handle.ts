import type { Issue } from '../issues/issue';
import { Check, NO_OPTIONS, type CheckOptions } from './check';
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
      if (handler.test(error, owner)) check.add({ code, message, path, wirePath });
    }
  }
  if (check.count === 0) throw error;
  return check.issues();
}
