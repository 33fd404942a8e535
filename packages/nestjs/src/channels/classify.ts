import { ValidationPipe } from '@nestjs/common';
import { isModel, toJsonSchema, type TypeSpec } from 'entt-models';
import { fatal, warning, type Fault } from '../audit/findings';
import { EMPTIED } from '../audit/graphql-input';
import { auditInputModels } from '../audit/input-models';
import { auditLeftParameter, isDefaultPipe } from '../audit/left-parameters';
import { isOwnModel } from '../bridge';
import { innermost } from '../peers/graphql';
import { grpcInputOf } from '../peers/handlers';
import { classNamedBy } from '../peers/nest';
import type { App } from '../request/app';
import { inferParameter, isErased, type Reflected } from '../request/infer-parameter';
import { Parameter } from '../request/parameter';
import { optionsOf, overridingPipeOf, type Verdict } from '../routes/classify';
import { isOurs } from '../routes/pipe-classes';
import { type Argument, type Route } from '../routes/route';
import { isKindOf } from '../shared';

const ERASED =
  'the compiler erased its type, so no model checks it. Name one in new EnTTPipe({ type }), or Unknown.';

export interface MessageVerdict extends Verdict {
  /** The parameter's pipes that come before any `EnTTPipe`, and so before the check. */
  readonly earlier?: readonly unknown[];
}

/**
 * Who checks the input of a message or a resolver. Only a model, or a type that is named, is the module's. `named` is
 * the type that GraphQL gives it.
 */
export function classifyInput(
  route: Route,
  reflected: Reflected,
  argument: Argument,
  named: unknown,
  app: App,
): MessageVerdict {
  const { key, metatype } = reflected;
  const { pipes = [], schema } = argument;
  const isGraphql = route.channels[0] === 'graphql';
  const isAsked = pipes.some(isOurs);
  const earlier = (isAsked ? pipes.slice(0, pipes.findIndex(isOurs)) : pipes).filter(
    (pipe) => !isKindOf(pipe, ValidationPipe),
  );
  const isRead = isAsked ? isModel : isOwnModel;
  const namesModel = isRead(innermost(named));
  // In `@Args('id', { type: () => ID }, ByIdPipe)`, the pipe makes the model.
  if (earlier.length && !isAsked && isModel(metatype) && named !== undefined && !isModel(innermost(named)))
    return { faults: [] };

  const options = optionsOf(route, pipes, app);
  const type = (options.type ??
    (isRead(metatype) ? metatype : namesModel ? named : undefined) ??
    (isAsked ? inferParameter(reflected, options)?.declared.type : undefined)) as TypeSpec | undefined;
  if (type === undefined || schema) return { faults: auditLeft(route, reflected, argument, named) };
  if (grpcInputOf(route.handler) === 'call')
    return {
      faults: [
        fatal(
          'nothing would check the messages of its call. Use @GrpcStreamMethod, or check each with @Validator().',
        ),
      ],
    };

  // GraphQL has no patch without a key, so an argument is read as a whole of its own.
  const isWhole = isGraphql || (earlier.length > 0 && (!isAsked || !!options.patch));
  const isInferred = !options.type && !isRead(metatype) && !namesModel;
  const parameter = new Parameter('body', isWhole ? undefined : key, {
    ...(isInferred && { optional: true }),
    ...options,
    type,
  });
  toJsonSchema(type, { context: options.context });
  const faults = auditInputModels(type);
  if (isGraphql) faults.push(EMPTIED);
  return { parameter, overriding: overridingPipeOf(route, reflected, pipes, app), faults, earlier };
}

/** Only what involves a model stops the start here, and only an erased type is a warning. */
function auditLeft(
  route: Route,
  reflected: Reflected,
  { pipes = [], schema }: Argument,
  named: unknown,
): Fault[] {
  const metatype = innermost(named) ?? reflected.metatype;
  const isClass = typeof metatype === 'function';
  const faults = auditLeftParameter({
    ...reflected,
    metatype: isClass ? metatype : Object,
    pipes,
    schema,
  }).filter(({ isFatal }) => isFatal);
  const grpcInput = grpcInputOf(route.handler);
  // The type of a stream's messages never survives. A call has no place to name one.
  const mayBeModel = grpcInput === 'observable' || (grpcInput !== 'call' && isErased(reflected));
  const isPassedOver = (pipe: unknown): boolean =>
    isOurs(pipe) || isDefaultPipe(pipe) || (isKindOf(pipe, ValidationPipe) && !classNamedBy(pipe).length);
  const isUnseen = mayBeModel && named === undefined && pipes.every(isPassedOver) && !schema;
  return isUnseen ? [...faults, warning(ERASED)] : faults;
}
