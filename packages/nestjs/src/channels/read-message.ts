import type { ExecutionContext } from '@nestjs/common';
import type { Issue } from 'entt-models';
import { concatMap, isObservable } from 'rxjs';
import { fromId, inSchemaNames, toInput } from '../graphql/input';
import { typeOf } from '../models';
import { protoOf } from '../peers/grpc';
import type { App } from '../request/app';
import type { Surroundings } from '../request/parameter';
import { readBound, valueAt, type Binding } from '../request/read-bound';
import type { Route } from '../routes/route';
import { isPlain } from '../shared';
import { CONVENTIONS, type MessageChannel } from './channel';
import { checkMade, runEarlierPipes } from './earlier-pipes';
import { fromProto } from './grpc';
import { messageScopeOf, type MessageScope } from './scope';

/** Reads a parameter out of a message or a resolver's arguments, and refuses in the way of its channel. */
export function readMessage(
  binding: Binding,
  route: Route,
  context: ExecutionContext,
  boundIn: App,
): unknown {
  const channel = context.getType<MessageChannel>();
  const scope = messageScopeOf(context, boundIn);
  const input: unknown = context.getArgByIndex(CONVENTIONS[channel].inputAt);

  const read = async (whole: unknown): Promise<unknown> => {
    try {
      const sent = valueAt(binding.argument, whole);
      const check = (value: unknown): unknown =>
        channel === 'graphql'
          ? readArgument(binding, value, scope)
          : readPayload(binding, whole, value, scope);
      const value = await (binding.earlier?.length
        ? checkMade(await runEarlierPipes(binding, route, sent, scope.services), sent, binding, scope, check)
        : check(sent));
      return binding.parameter.declared.patch ? scope.notePatch(value) : value;
    } catch (error) {
      throw scope.inConvention(error);
    }
  };
  if (!isObservable(input)) return read(input);
  // Nest holds a client's stream back until it calls this member.
  return Object.assign(input.pipe(concatMap(read)), {
    drainBuffer: Reflect.get(input, 'drainBuffer') as unknown,
  });
}

/** `value` is what the parameter has of the whole message, perhaps after its pipes. */
function readPayload(binding: Binding, whole: unknown, value: unknown, scope: MessageScope): unknown {
  const { argument, parameter } = binding;
  const { key, type, declared } = parameter;
  const isAsSent = key === argument && !binding.earlier?.length;
  const input = isAsSent ? whole : key === undefined ? value : { [key]: value };
  const proto = key === argument ? protoOf(whole) : protoOf(whole)?.fields?.get(argument!);
  const json = proto ? fromProto(typeOf(type), proto, input, !!declared.patch) : input;
  return readBound(binding, json, 'json', scope, scope.app);
}

function readArgument(binding: Binding, value: unknown, scope: MessageScope): unknown {
  const { argument, siblings, parameter, inputClass } = binding;
  // The schema has already refused the absence of an argument that it requires.
  if (value == null) return value;
  const type = typeOf(parameter.type);
  const prefix = argument === undefined ? [] : [argument];
  const locate = (issue: Issue): Issue => ({
    ...issue,
    path: [...prefix, ...issue.path],
    wirePath: [...prefix, ...inSchemaNames(type, inputClass, value, issue.path)],
  });
  const surroundings: Surroundings = {
    options: scope.options,
    exceptionFor: (issues) => scope.exceptionFor(issues.map(locate)),
  };
  const own = argument === undefined && isPlain(value) ? without(siblings, value) : fromId(type, value);
  return readBound(
    binding,
    toInput(type, inputClass, own, !!parameter.declared.patch),
    'json',
    surroundings,
    scope.app,
  );
}

function without(keys: readonly string[] = [], all: object): object {
  return Object.fromEntries(Object.entries(all).filter(([name]) => !keys.includes(name)));
}
