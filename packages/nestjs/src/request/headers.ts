import { schemaOf, type TypeSpec } from 'entt-models';
import { modelsIn } from '../models';
import type { HttpRequest } from '../options';

type Headers = HttpRequest['headers'];

/** Gives a function that adds to a request's headers, which are in lower case, the spellings that a type reads. */
export function respellerFor(type: TypeSpec): (headers: Headers) => Headers {
  const names = modelsIn(type, 'input')
    .flatMap((model) => schemaOf(model).fields)
    .flatMap(({ from }) => from.map(([name]) => [name!, name!.toLowerCase()] as const))
    .filter(([name, lower]) => name !== lower);
  return (headers) => {
    const sent = names.filter(([, lower]) => Object.hasOwn(headers, lower));
    return { ...headers, ...Object.fromEntries(sent.map(([name, lower]) => [name, headers[lower]])) };
  };
}
