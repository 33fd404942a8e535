import { HttpException } from '@nestjs/common';
import { DefinitionError, type Issue } from 'entt-models';
import { catchError, throwError, type Observable } from 'rxjs';
import type { EnTTModuleOptions, EnTTPipeOptions } from '../options';
import { exceptionClassFor } from '../peers/nest';
import { isPlain, isThenable } from '../shared';

/** The options with `errors` as the `exceptionFactory` that it stands for, so that nothing else has to know of both. */
export function withExceptionFactory<Options extends EnTTModuleOptions | EnTTPipeOptions>(
  options: Options,
  owner: string,
): Options {
  const { errors } = options;
  if (errors === undefined) return options;
  if (typeof errors !== 'function')
    throw new DefinitionError(
      `The errors of ${owner} must be a function, such as classValidatorErrors(options)`,
    );
  if (options.exceptionFactory) {
    throw new DefinitionError(
      `${owner} takes errors or exceptionFactory, and not both. A factory that expects class-validator's errors ` +
        'goes in classValidatorErrors({ exceptionFactory })',
    );
  }
  // The options may be an instance, whose methods are on its prototype.
  const copy: Options = Object.setPrototypeOf({ ...options }, Object.getPrototypeOf(options) as object);
  delete copy.errors;
  return Object.assign(copy, { exceptionFactory: (issues: Issue[]) => errors(issues, refusal) });
}

/** What the stock `ValidationPipe` throws for a status. */
function refusal(status: number, message?: unknown): HttpException {
  const Exception = exceptionClassFor(status);
  if (!Exception) return new HttpException({ message, statusCode: status }, status);
  // Nest would take an object for the whole body.
  return new Exception(
    isPlain(message) ? { message, error: new Exception().message, statusCode: status } : message,
  );
}

/** Stands in for the exception of an async factory, where a method has to throw at once. */
class PendingRefusal extends Error {
  constructor(readonly exception: PromiseLike<unknown>) {
    super('The request is refused, and its exception is still being made');
  }
}

export function throwable(exception: unknown): unknown {
  // A handler may catch it, so a factory that fails must not leave a rejection unhandled.
  return isThenable(exception)
    ? new PendingRefusal(exception.then(undefined, (error: unknown) => error))
    : exception;
}

/** A handler's results, with the real exception in the place of one that was pending. */
export function awaitingRefusals(results: Observable<unknown>): Observable<unknown> {
  return results.pipe(
    catchError((error: unknown) =>
      error instanceof PendingRefusal
        ? error.exception.then((exception) => Promise.reject(exception))
        : throwError(() => error),
    ),
  );
}
