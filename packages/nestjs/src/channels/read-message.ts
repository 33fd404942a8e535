import type { Issue } from 'entt-models';
import { typeOf } from '../models';
import type { Surroundings } from '../request/parameter';
import { readBound, valueAt, type Binding } from '../request/read-bound';
import { isObject } from '../shared';
import type { MessageChannel } from './channel';
import { inSchemaNames, toInput } from './graphql-input';
import { inConventionOf } from './refusals';
import type { MessageScope } from './scope';

/** Reads a parameter out of a message or a resolver's arguments, and refuses in the way of its channel. */
export async function readMessage(
  binding: Binding,
  channel: MessageChannel,
  whole: unknown,
  scope: MessageScope,
): Promise<unknown> {
  try {
    if (channel === 'graphql') return await readArguments(binding, whole, scope);
    return await readBound(binding, whole, 'json', scope, scope.app);
  } catch (error) {
    throw inConventionOf(channel, error);
  }
}

function readArguments(binding: Binding, args: unknown, scope: MessageScope): unknown {
  const { argument, siblings, parameter } = binding;
  const value = valueAt(argument, args);
  // The schema has already refused the absence of an argument that it requires.
  if (value == null) return value;
  const type = typeOf(parameter.type);
  const prefix = argument === undefined ? [] : [argument];
  const locate = (issue: Issue): Issue => ({
    ...issue,
    path: [...prefix, ...issue.path],
    wirePath: [...prefix, ...inSchemaNames(type, value, issue.path)],
  });
  const surroundings: Surroundings = {
    options: scope.options,
    exceptionFor: (issues) => scope.exceptionFor(issues.map(locate)),
  };
  const own = argument === undefined && isObject(value) ? without(siblings, value) : value;
  return readBound(binding, toInput(type, own, !!parameter.declared.patch), 'json', surroundings, scope.app);
}

function without(keys: readonly string[] = [], all: object): object {
  return Object.fromEntries(Object.entries(all).filter(([name]) => !keys.includes(name)));
}
