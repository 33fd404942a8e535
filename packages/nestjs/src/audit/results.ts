import { ClassSerializerInterceptor } from '@nestjs/common';
import { RESPONSE_PASSTHROUGH_METADATA } from '@nestjs/common/constants.js';
import { RouteParamtypes } from '@nestjs/common/enums/route-paramtypes.enum.js';
import { isModel, type TypeSpec } from 'entt-models';
import { ACK } from '../channels/channel';
import { modelsIn } from '../models';
import { argumentsOf, type Route } from '../routes/route';
import type { Class } from '../shared';
import { fatal, warning, type Fault } from './findings';
import { auditAncestry, auditExclusions } from './models';
import { auditOtherClass } from './other-classes';

const SERIALIZE_OPTIONS = 'class_serializer:options';

/** What would keep a route's result from being filtered as it seems to be. `type` is that of its `@Returns`. */
export function auditResult(route: Route, type: TypeSpec | undefined): Fault[] {
  const { handler, controller, method } = route;
  const options: unknown =
    Reflect.getMetadata(SERIALIZE_OPTIONS, handler) ?? Reflect.getMetadata(SERIALIZE_OPTIONS, controller);
  const annotated: unknown = Reflect.getMetadata('design:returntype', controller.prototype as object, method);
  const sent = type ?? (isModel(annotated) ? (annotated as TypeSpec) : undefined);
  const models = sent === undefined ? [] : modelsIn(sent, 'output');
  const faults = models.flatMap((model) => [...auditAncestry(model), ...auditExclusions(model, 'output')]);
  if (type !== undefined && answersByHand(route)) {
    const text =
      '@Returns does not filter what is sent through @Res() or @Next(). Return the result, with ' +
      '@Res({ passthrough: true }), or call serialize(value, { as }) and document it with @ApiResponse.';
    faults.push({ text, isFatal: models.length > 0 });
  }
  if (models.length && type !== undefined && argumentsOf(route).some(({ kind }) => kind === String(ACK)))
    faults.push(
      warning('@Returns does not filter what is sent through @Ack(). Call serialize(value, { as }) there.'),
    );
  return [...faults, ...auditSerializeOptions(options)];
}

/** The options that a `ClassSerializerInterceptor` was made with. */
export function auditSerializer(interceptor: unknown): Fault[] {
  if (!(interceptor instanceof ClassSerializerInterceptor)) return [];
  return auditSerializeOptions(Reflect.get(interceptor, 'defaultOptions'));
}

function auditSerializeOptions(options: unknown): Fault[] {
  const { type } = (options ?? {}) as { type?: Class };
  if (!isModel(type)) return type ? auditOtherClass(type) : [];
  const { name } = type!;
  return [
    fatal(
      `class-transformer would send the hidden fields of ${name}. Replace its type option with @Returns(${name}).`,
    ),
  ];
}

function answersByHand(route: Route): boolean {
  if (Reflect.getMetadata(RESPONSE_PASSTHROUGH_METADATA, route.host, route.method)) return false;
  const kinds: string[] = [RouteParamtypes.RESPONSE, RouteParamtypes.NEXT].map(String);
  return argumentsOf(route).some(({ kind }) => kinds.includes(kind));
}
