import type { AbstractHttpAdapter } from '@nestjs/core';
import { defineModel, parse, parseJson, rule, type LoadOptions } from 'entt-models';
import type { HttpRequest } from '../options';
import { refusedJsonIn } from '../peers/platforms';
import { isThenable } from '../shared';
import type { App } from './app';
import { refusalOf } from './bad-request';
import { httpScope } from './request-validator';

type ErrorHandler = (error: unknown, request: HttpRequest, response: unknown, next: unknown) => unknown;

/** Fastify does not hand on the text that it refused, so this model stands in and always fails. */
const RefusedJson = /* @__PURE__ */ defineModel(
  'RefusedJson',
  {},
  {
    rules: [
      rule('invalidJson', () => false, { message: 'is not valid JSON, or has a key such as __proto__' }),
    ],
  },
);

/**
 * JSON that does not parse never reaches a route, and Nest's answer to it quotes the text. Converting the error
 * before Nest sees it, and not in a filter, leaves the app's own exception filters in charge of the answer.
 */
export function refuseBrokenBodies(adapter: AbstractHttpAdapter, app: App): void {
  const setErrorHandler = adapter.setErrorHandler.bind(adapter);
  adapter.setErrorHandler = (handler: ErrorHandler, prefix?: string): unknown => {
    // Express knows an error handler by its four parameters.
    const converting: ErrorHandler = (error, request, response, next) => {
      const answer = (exception: unknown): unknown => handler(exception, request, response, next);
      const converted = convert(error, request, app);
      return converted !== error && isThenable(converted)
        ? converted.then(answer, answer)
        : answer(converted);
    };
    return setErrorHandler(converting, prefix);
  };
}

function convert(error: unknown, request: HttpRequest, app: App): unknown {
  const text = refusedJsonIn(error ?? {});
  return (text !== undefined && refusalOfJson(text, request, app)) || error;
}

/** The exception for text that a parser has refused, or a promise of it. Undefined if the library finds nothing wrong with it. */
export function refusalOfJson(text: string | true, request: HttpRequest, app: App): unknown {
  try {
    const scope = httpScope(app, request);
    try {
      reread(text, { messages: scope.options.messages });
      return undefined;
    } catch (failure) {
      return refusalOf(failure, scope, Object);
    }
  } catch (bug) {
    // One of the app's callbacks threw. Thrown from here, it would pass Nest by, and Express would show its stack.
    return bug;
  }
}

/** A read that fails as the platform's parser did, in the library's words. */
function reread(text: string | true, options: LoadOptions): unknown {
  if (text === true) return parse(RefusedJson, {}, options);
  return text ? parseJson(Object, text, options) : parse(Object, undefined, options);
}
