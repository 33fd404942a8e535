import type { PipeTransform } from '@nestjs/common';
import { PARAMTYPES_METADATA, PIPES_METADATA, ROUTE_ARGS_METADATA } from '@nestjs/common/constants.js';
import { RouteParamtypes } from '@nestjs/common/enums/route-paramtypes.enum.js';
import { mistakeIn, settledBy, type Finding } from '../audit/findings';
import type { App } from '../request/app';
import { spell, type Reflected } from '../request/infer-parameter';
import type { Binding } from '../request/read-bound';
import { customArgument, lendValidator } from '../routes/bind-parameters';
import { declared, replace } from '../routes/metadata';
import { argumentsOf, enhancersOf, type Argument, type Route } from '../routes/route';
import { isModelInstance } from '../shared';
import { CONVENTIONS, defaultKindsOf, type MessageChannel } from './channel';
import { classifyInput } from './classify';
import { readMessage } from './read-message';
import { MessageScope } from './scope';

const INPUT = String(RouteParamtypes.BODY);

/** Takes over the parameters of a message handler or a resolver that hold models, as is done for a route. */
export function bindInput(route: Route, channel: MessageChannel, app: App, findings: Finding[]): void {
  const { method, host, name } = route;
  const types = [...(declared<unknown[]>(PARAMTYPES_METADATA, host.prototype as object, method) ?? [])];
  const written = argumentsOf(route);
  const all = written.length ? written : defaultArgumentsOf(route, channel);
  const inputs = all.filter(({ kind }) => kind === INPUT);
  const args: Record<string, object> = Object.fromEntries(all.map(({ id, kind, ...entry }) => [id, entry]));
  const siblings = inputs.flatMap(({ data }) => (data ? [data as string] : []));
  let isChanged = lendValidator(args, app);

  for (const argument of inputs) {
    const { id, index, data, pipes = [] } = argument;
    const key = (data as string) || undefined;
    const reflected: Reflected = { place: 'body', key, metatype: types[index] };
    const subject = `${name} ${spell(reflected, CONVENTIONS[channel].decorator)}`;
    try {
      const { parameter, overriding, faults, isLate } = classifyInput(route, reflected, argument, app);
      const near = [...enhancersOf(PIPES_METADATA, route), ...pipes];
      // A handler that decorates nothing gives no sign that it wants its message checked.
      const told = faults.filter(({ isFatal }) => isFatal || parameter || written.length);
      findings.push(...settledBy(near, told).map((fault) => ({ ...fault, subject })));
      if (!parameter) continue;
      isChanged = true;
      const binding: Binding = {
        parameter,
        metatype: reflected.metatype,
        overriding,
        argument: key,
        siblings,
      };
      if (isLate) {
        args[id] = { ...args[id], pipes: [...pipes, lateCheck(binding, channel, app)] };
        continue;
      }
      delete args[id];
      Object.assign(args, customArgument(argument, binding, app));
      // GraphQL has yet to read the type, for its schema.
      if (channel !== 'graphql') types[index] = Object;
    } catch (error) {
      findings.push(mistakeIn(route, error));
    }
  }

  if (!isChanged) return;
  replace(ROUTE_ARGS_METADATA, args, host, method);
  replace(PARAMTYPES_METADATA, types, host.prototype as object, method);
}

function defaultArgumentsOf({ handler }: Route, channel: MessageChannel): Argument[] {
  return defaultKindsOf(channel, handler).map((kind, index) => ({
    id: `${kind}:${index}`,
    kind: String(kind),
    index,
    pipes: [],
  }));
}

/** Checks what a parameter's own pipes made of the message. An instance that they made is the app's own. */
function lateCheck(binding: Binding, channel: MessageChannel, app: App): PipeTransform {
  const { argument } = binding;
  return {
    transform(value: unknown): unknown {
      if ([value].flat().some(isModelInstance)) return value;
      const whole = channel === 'graphql' && argument !== undefined ? { [argument]: value } : value;
      return readMessage(binding, channel, whole, new MessageScope(app, channel, { data: value }));
    },
  };
}
