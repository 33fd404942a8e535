import type { PipeTransform } from '@nestjs/common';
import type { Issue, StandardProps } from 'entt-models';
import { isObject } from '../shared';
import { badRequest } from './bad-request';

// Nest 12 takes a Standard Schema in `@Body({ schema })`, and leaves it to a pipe that knows nothing of the request.

export interface StandardSchema {
  readonly '~standard': StandardProps<unknown>;
}

export function vendorOf(schema: unknown): unknown {
  return (schema as Partial<StandardSchema> | undefined)?.['~standard']?.vendor;
}

export function isOurSchema(schema: unknown): schema is StandardSchema {
  return vendorOf(schema) === 'entt-models';
}

export function withProps(schema: StandardSchema, props: Partial<StandardProps<unknown>>): StandardSchema {
  return { '~standard': { ...schema['~standard'], ...props } };
}

/** The same schema, for the text of a query or a path. */
export function readingText(schema: StandardSchema): StandardSchema {
  return withProps(schema, {
    validate: (value, options) =>
      schema['~standard'].validate(value, {
        libraryOptions: { source: 'query', ...options?.libraryOptions },
      }),
  });
}

/**
 * The same schema, and a pipe that applies it to a message unless another pipe just has. A microservice that was
 * connected to an app has that app's global pipes only if it asks for them, and Nest does not tell whether it did.
 */
export function withFallback(
  schema: StandardSchema,
  refusalOf: (exception: unknown) => unknown,
): { schema: StandardSchema; pipe: PipeTransform } {
  const passed = new WeakSet<object>();
  const validate: StandardProps<unknown>['validate'] = async (value, options) => {
    const result = await schema['~standard'].validate(value, options);
    // The pipe hands on one of the two.
    if (!result.issues) [value, result.value].filter(isObject).forEach((each) => passed.add(each));
    return result;
  };
  const transform = async (value: unknown): Promise<unknown> => {
    if (passed.delete(value as object)) return value;
    const result = await schema['~standard'].validate(value);
    if (!result.issues) return result.value;
    const issues = result.issues.map(({ path, ...issue }): Issue => ({
      ...issue,
      path: [...path],
      wirePath: [...path],
      params: {},
    }));
    throw refusalOf(badRequest(issues));
  };
  return { schema: withProps(schema, { validate }), pipe: { transform } };
}
