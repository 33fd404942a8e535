import { BadRequestException } from '@nestjs/common';
import { serialize, ValidationError, type Issue } from 'entt-models';

/** The default answer to bad input. */
export interface InvalidRequestBody {
  statusCode: 400;
  error: 'Bad Request';
  message: string;
  /** Each `path` is by wire names: a client does not know the server's property names. */
  issues: Omit<Issue, 'wirePath'>[];
}

export function badRequest(issues: Issue[]): BadRequestException {
  return new BadRequestException({
    statusCode: 400,
    error: 'Bad Request',
    message: new ValidationError(issues, 'request').message,
    issues: issues.map(({ wirePath, code, message, params }) => ({
      path: wirePath,
      code,
      message,
      // A bound may be a bigint, which JSON.stringify refuses.
      params: serialize(params, { omitEmpty: false }) as Issue['params'],
    })),
  } satisfies InvalidRequestBody);
}

/** The exception for an error that came out of reading a client's input. Any but bad data is the server's own. */
export function refusalOf(error: unknown, refuser: { exceptionFor(issues: Issue[]): unknown }): unknown {
  return error instanceof ValidationError ? refuser.exceptionFor(error.issues) : error;
}
