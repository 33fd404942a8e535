import {
  ClassSerializerInterceptor,
  type CallHandler,
  type ExecutionContext,
  type NestInterceptor,
  type Type,
} from '@nestjs/common';
import { DefinitionError } from 'entt-models';
import type { Observable } from 'rxjs';
import { forwardRefusals } from '../channels/refusals';
import { declared, replace } from '../peers/metadata';
import {
  defaultOptionsOf,
  INTERCEPTORS_METADATA,
  serializeOptionsOn,
  type SerializerOptions,
} from '../peers/nest';
import { findApp, type App } from '../request/app';
import { awaitingRefusals } from '../request/exception-factory';
import { DeclaredWriter, type Declared } from '../response/declared';
import { ReturnsInterceptor } from '../response/interceptor';
import { replyWriter, type Writers } from '../response/reply';
import { writeEach } from '../response/settle';
import { Sending, WITHOUT_SERIALIZER } from '../response/untyped';
import { isKindOf, remember } from '../shared';
import { enhancersOf, instanceOf, type Route } from './route';

/** What a method's `@Returns` says. */
export function returnsOf({ handler }: Route): Declared | undefined {
  return declared<unknown[]>(INTERCEPTORS_METADATA, handler)?.find(
    (each) => each instanceof ReturnsInterceptor,
  );
}

/** Puts interceptors next to a method, in the place of its `@Returns`. */
export function interceptFirst({ handler }: Route, ...interceptors: NestInterceptor[]): void {
  const all = declared<unknown[]>(INTERCEPTORS_METADATA, handler) ?? [];
  const others = all.filter((each) => !(each instanceof ReturnsInterceptor));
  if (all.length - others.length > 1)
    throw new DefinitionError('@Returns is given twice; for several types, use unionOf()');
  replace(INTERCEPTORS_METADATA, [...others, ...interceptors], handler);
}

/**
 * Makes writing the models the first thing that happens to a result. A global interceptor would come too late:
 * class-transformer would have copied the hidden fields out, and an envelope would have hidden the declared type.
 */
export function bindResponse(route: Route, app: App): Declared | undefined {
  interceptFirst(route, new ResultInterceptor(route, app));
  return returnsOf(route);
}

/** A method's metadata is shared by all apps of a process, and by the controllers that inherit the method. */
class ResultInterceptor implements NestInterceptor {
  private readonly writers = new WeakMap<App, Map<Type, Writers>>();

  constructor(
    private readonly route: Route,
    private readonly boundIn: App,
  ) {}

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const channel = context.getType();
    if (channel === 'ws') forwardRefusals(context.getArgByIndex(0));
    const app = (channel === 'http' && findApp(context.getArgByIndex(0))) || this.boundIn;
    const controller = context.getClass();
    const ofApp = remember(this.writers, app, () => new Map<Type, Writers>());
    const writers = remember(ofApp, controller, () =>
      writersOf({ ...this.route, controller, name: `${controller.name}.${this.route.method}` }, app),
    );
    const results = app.settings.exceptionFactory ? awaitingRefusals(next.handle()) : next.handle();
    return writeEach(results, replyWriter(writers, context));
  }
}

export function writersOf(route: Route, app: App): Writers {
  const returns = returnsOf(route);
  const sending = sendingOf(route, app);

  const onLack = app.settings.checkResults ? 'throw' : 'log';
  return { sending, declared: returns && new DeclaredWriter(route.name, returns, sending, onLack) };
}

export function sendingOf(route: Route, app: App): Sending {
  const serializer = serializerOf(route, app);
  return serializer ? new Sending(serializer) : WITHOUT_SERIALIZER;
}

/** The interceptors that run for a handler, but for the module's. They are known once the app is initialized. */
export function interceptorsOf(route: Route, { config }: App): unknown[] {
  return [
    ...config.getGlobalInterceptors(),
    ...config.getGlobalRequestInterceptors().map(({ metatype }) => metatype),
    ...enhancersOf(INTERCEPTORS_METADATA, route).map((each) => instanceOf(each, route)),
  ].filter((each) => !(each instanceof ReturnsInterceptor));
}

/** The options that class-transformer will be given for what a handler's models were written as, if it runs at all. */
export function serializerOf(route: Route, app: App): SerializerOptions | undefined {
  const serializers = interceptorsOf(route, app).filter((each) => isKindOf(each, ClassSerializerInterceptor));
  if (!serializers.length) return undefined;
  const own = serializeOptionsOn(route.handler) ?? serializeOptionsOn(route.controller);
  const options = Object.assign({}, ...serializers.map(defaultOptionsOf), own) as SerializerOptions;
  // A route that names its contexts has no use for groups.
  return returnsOf(route)?.context === undefined ? options : { ...options, groups: undefined };
}
