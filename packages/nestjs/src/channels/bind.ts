import { about, fatal, mistakeIn, settledBy, type Finding } from '../audit/findings';
import { graphqlTypeOf, innermost } from '../peers/graphql';
import { defaultKindsOf } from '../peers/handlers';
import { PIPES_METADATA, RouteParamtypes } from '../peers/nest';
import type { App } from '../request/app';
import { spell, type Reflected } from '../request/infer-parameter';
import type { Binding } from '../request/read-bound';
import { isOurSchema, withFallback } from '../request/standard-schemas';
import { customArgument, lendValidator } from '../routes/bind-parameters';
import { createPipes, isOurs } from '../routes/pipe-classes';
import {
  argumentsOf,
  enhancersOf,
  parameterTypesOf,
  replaceParameters,
  type Argument,
  type Route,
} from '../routes/route';
import { CONVENTIONS, type MessageChannel } from './channel';
import { classifyInput } from './classify';
import { inConventionOf } from './refusals';

const INPUT = String(RouteParamtypes.BODY);

/** Takes over the parameters of a message handler or a resolver that hold models, as `bindParameters` does for a route. */
export async function bindInput(
  route: Route,
  app: App,
  findings: Finding[],
  isCodeFirst = false,
): Promise<Binding[]> {
  await createPipes(route, app);
  const { method, host, name, handler } = route;
  const channel = route.channels[0] as MessageChannel;
  const types = parameterTypesOf(route);
  const written = argumentsOf(route);
  const all = written.length ? written : defaultArgumentsOf(route, channel);
  // A handler that decorates nothing may take no message either.
  const count = written.length ? Infinity : Math.max(types.length, (handler as () => void).length);
  const inputs = all.filter(({ kind, index }) => kind === INPUT && index < count);
  const args: Record<string, object> = Object.fromEntries(all.map(({ id, kind, ...entry }) => [id, entry]));
  const siblings = inputs.flatMap(({ data }) => (data ? [data as string] : []));
  const fix = `EnTTPipe reads only @${CONVENTIONS[channel].decorator}; for other input, use @Validator()`;
  const isMisplaced = all.some(({ kind, pipes = [] }) => kind !== INPUT && pipes.some(isOurs));
  if (isMisplaced) findings.push({ ...fatal(fix), subject: name });
  const bindings: Binding[] = [];
  let isChanged = lendValidator(args, app);

  for (const argument of inputs) {
    const { id, index, data, pipes = [], schema } = argument;
    const key = (data as string) || undefined;
    const reflected: Reflected = { place: 'body', key, metatype: types[index] };
    try {
      const named = channel === 'graphql' ? graphqlTypeOf(host, method, index, isCodeFirst) : undefined;
      const { parameter, overriding, faults, earlier } = classifyInput(
        route,
        reflected,
        argument,
        named,
        app,
      );
      const near = [...enhancersOf(PIPES_METADATA, route), ...pipes];
      const unsettled = settledBy(near, faults);
      findings.push(...about(subjectOf(route, key), unsettled));
      if (parameter) {
        const { metatype } = reflected;
        const inputClass = innermost(named) ?? metatype;
        const binding: Binding = {
          parameter,
          metatype,
          overriding,
          argument: key,
          siblings,
          sharesArguments: inputs.length > siblings.length + 1,
          inputClass,
          earlier,
        };
        bindings.push(binding);
        delete args[id];
        Object.assign(args, customArgument(argument, binding, route, app));
        // GraphQL has yet to read the type, for its schema.
        if (channel !== 'graphql') types[index] = Object;
      } else if (isOurSchema(schema) && unsettled.length) {
        const fallback = withFallback(schema, (error) => inConventionOf(channel, handler, error));
        args[id] = { ...args[id], schema: fallback.schema, pipes: [fallback.pipe, ...pipes] };
      } else continue;
      isChanged = true;
    } catch (error) {
      findings.push(mistakeIn(route, error));
    }
  }

  if (isChanged) replaceParameters(route, args, types);
  return bindings;
}

/** A parameter as its source spells it: `Users.add @Payload('user')`. */
export function subjectOf({ name, channels }: Route, key: string | undefined): string {
  return `${name} ${spell({ place: 'body', key }, CONVENTIONS[channels[0] as MessageChannel].decorator)}`;
}

function defaultArgumentsOf({ handler }: Route, channel: MessageChannel): Argument[] {
  return defaultKindsOf(channel, handler).map((kind, index) => ({
    id: `${kind}:${index}`,
    kind: String(kind),
    index,
    pipes: [],
  }));
}
