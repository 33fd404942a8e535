import { BadRequestException } from '@nestjs/common';
import {
  schemaOf,
  serialize,
  ValidationError,
  type FieldInfo,
  type Issue,
  type Type,
  type TypeSpec,
} from 'entt-models';
import { isForeign } from '../bridge';
import { itemTypeOf, modelsOf, typeOf } from '../models';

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
    issues: issues.map(({ wirePath, code, message, params, label }) => ({
      path: wirePath,
      code,
      message,
      ...(label && { label }),
      // A bound may be a bigint, which JSON.stringify refuses.
      params: serialize(params, { omitEmpty: false }) as Issue['params'],
    })),
  } satisfies InvalidRequestBody);
}

/** The exception for an error that came out of reading a client's input, or a promise of it. Any but bad data is the server's own. */
export function refusalOf(
  error: unknown,
  refuser: { exceptionFor(issues: Issue[]): unknown },
  type: TypeSpec,
): unknown {
  if (!(error instanceof ValidationError)) return error;
  // class-validator's words and order depend on the declarations, so `classValidatorErrors` is shown those.
  for (const issue of error.issues) {
    const get = (): unknown => fieldsOn(typeOf(type), issue.path);
    Reflect.defineProperty(issue, '~fields', { get, configurable: true });
  }
  return refuser.exceptionFor(error.issues);
}

interface Placed {
  readonly field: FieldInfo;
  /** Among the fields of its model. */
  readonly position: number;
  readonly isForeign: boolean;
}

/** The field that each key of a path names. */
function fieldsOn(root: Type, path: Issue['path']): (Placed | undefined)[] {
  let type: Type | undefined = root;
  return path.map((key) => {
    const found = (type ? modelsOf(type) : []).flatMap((model) =>
      schemaOf(model).fields.flatMap((field, position) =>
        field.name === key ? { field, position, isForeign: isForeign(model, field) } : [],
      ),
    );
    // Nothing tells which option of a union was read.
    const only = found.length === 1 ? found[0] : undefined;
    type = typeof key === 'number' ? type && itemTypeOf(type) : only?.field.type;
    return only;
  });
}
