import { toJsonSchema, type TypeSpec } from 'entt-models';
import { isOwnModel } from '../bridge';
import { modelsIn } from '../models';
import { ACK, isEventHandler } from '../peers/handlers';
import {
  defaultOptionsOf,
  RESPONSE_PASSTHROUGH_METADATA,
  RouteParamtypes,
  serializeOptionsOn,
  type SerializerOptions,
} from '../peers/nest';
import type { App } from '../request/app';
import { isOurSchema } from '../request/standard-schemas';
import type { Declared } from '../response/declared';
import { interceptorsOf, returnsOf, serializerOf } from '../routes/bind-response';
import { argumentsOf, returnedModelOf, type Route } from '../routes/route';
import type { Class } from '../shared';
import { about, fatal, warning, type Fault, type Finding } from './findings';
import { auditAncestry, auditSent } from './models';
import { auditOtherClass } from './other-classes';

/** What would keep a handler's result from being filtered as it seems to be. */
export function auditResult(route: Route, returns: Declared | undefined): Finding[] {
  const models = modelsSentBy(route);
  const faults = models.flatMap((model) => [...auditAncestry(model), ...auditSent(model)]);
  if (returns) assertContextsKnown(returns);
  if (returns && answersByHand(route)) {
    const text =
      '@Returns does not filter what is sent through @Res() or @Next(). Return the result, with ' +
      '@Res({ passthrough: true }), or call serialize(value, { as }) and document it with @ApiResponse.';
    faults.push({ text, isFatal: models.length > 0 });
  }
  if (models.length && returns && argumentsOf(route).some(({ kind }) => kind === String(ACK)))
    faults.push(
      warning('@Returns does not filter what is sent through @Ack(). Call serialize(value, { as }) there.'),
    );
  const options = [route.handler, route.controller].map(serializeOptionsOn);
  // Nest 12 takes a controller's schema even beside a method's other options.
  faults.push(...auditSerializeOptions({ schema: options[1]?.schema, ...(options[0] ?? options[1]) }));
  return about(route.name, faults);
}

/** The same, once the app's interceptors are there and its ORM has connected. */
export function auditSerializers(route: Route, app: App): Finding[] {
  const serializer = serializerOf(route, app);
  return about(route.name, [
    ...modelsSentBy(route).flatMap((model) => auditSent(model, serializer)),
    ...interceptorsOf(route, app)
      .filter((each) => !app.config.getGlobalInterceptors().includes(each as never))
      .flatMap(auditSerializer),
  ]);
}

/** The options that one of Nest's serializers was made with. */
export function auditSerializer(interceptor: unknown): Fault[] {
  return auditSerializeOptions(defaultOptionsOf(interceptor));
}

function auditSerializeOptions({ type, schema }: SerializerOptions = {}): Fault[] {
  if (isOurSchema(schema))
    return [
      fatal(
        "a serializer's schema would read the result as input, and then send its hidden fields. Replace the option with @Returns.",
      ),
    ];
  if (!isOwnModel(type)) return typeof type === 'function' ? auditOtherClass(type, 'output') : [];
  const { name } = type!;
  return [
    fatal(
      `class-transformer would send the hidden fields of ${name}. Replace its type option with @Returns(${name}).`,
    ),
  ];
}

/** Nobody waits for the result of an event. */
function modelsSentBy(route: Route): Class[] {
  const type: TypeSpec | undefined = returnsOf(route)?.type ?? returnedModelOf(route);
  return type === undefined || isEventHandler(route.handler) ? [] : modelsIn(type, 'output');
}

/** Resolves the type and its contexts now, so that a mistake in either stops the start and not a request. */
export function assertContextsKnown({ type, context }: Declared): void {
  for (const name of typeof context === 'function' ? [undefined] : [context].flat())
    toJsonSchema(type, { io: 'output', context: name });
}

function answersByHand(route: Route): boolean {
  if (
    !route.channels.includes('http') ||
    Reflect.getMetadata(RESPONSE_PASSTHROUGH_METADATA, route.host, route.method)
  )
    return false;
  const kinds: string[] = [RouteParamtypes.RESPONSE, RouteParamtypes.NEXT].map(String);
  return argumentsOf(route).some(({ kind }) => kinds.includes(kind));
}
