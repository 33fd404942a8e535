import { ValidationPipe, type ValidationPipeOptions } from '@nestjs/common';
import { safeParse } from 'entt-models';

/** The places in an input that `parse` refuses. */
export function parsed(type: any, input: unknown, options?: object): string[] {
  const result = safeParse(type, input, options);
  return result.ok ? [] : result.issues.map(({ wirePath }) => wirePath.join('.'));
}

/** What a pipe gives, or the messages of its refusal. */
export function piped(
  type: any,
  input: unknown,
  pipe: ValidationPipeOptions | ValidationPipe = {},
): Promise<any> {
  return (pipe instanceof ValidationPipe ? pipe : new ValidationPipe({ transform: true, ...pipe }))
    .transform(JSON.parse(JSON.stringify(input)), { type: 'body', metatype: type })
    .catch((error) => (error.getResponse ? error.getResponse().message : Promise.reject(error)));
}
