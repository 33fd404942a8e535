import { ValidationPipe } from '@nestjs/common';
import { isModel, toJsonSchema, type TypeSpec } from 'entt-models';
import { warning, type Fault } from '../audit/findings';
import { auditArgument } from '../audit/graphql';
import { auditInputModels } from '../audit/input-models';
import { auditLeftParameter } from '../audit/left-parameters';
import { graphqlTypeOf, innermost } from '../peers/graphql';
import type { App } from '../request/app';
import { isErased, type Reflected } from '../request/infer-parameter';
import { Parameter } from '../request/parameter';
import { optionsOf, overridingPipeOf, type Verdict } from '../routes/classify';
import { isOurs } from '../routes/pipe-classes';
import { type Argument, type Route } from '../routes/route';
import { isKindOf } from '../shared';

const ERASED =
  'the compiler erased its type, so no model checks it. Name one in new EnTTPipe({ type }), or Unknown.';

const MAPPED_TYPES =
  'A resolver keeps its mapped type, and names the model: new EnTTPipe({ type, patch: true }).';

export interface MessageVerdict extends Verdict {
  /** The parameter has pipes that may be what makes a model's input of the message, so the check comes after them. */
  readonly isLate?: boolean;
}

/** Who checks the input of a message or a resolver. Only a model, or a type that is named, is the module's. */
export function classifyInput(
  route: Route,
  reflected: Reflected,
  argument: Argument,
  app: App,
): MessageVerdict {
  const { key, metatype } = reflected;
  const { index, pipes = [], schema } = argument;
  const isGraphql = route.channels[0] === 'graphql';
  const named = isGraphql ? graphqlTypeOf(route.host, route.method, index) : undefined;
  const namesModel = isModel(innermost(named));
  const options = optionsOf(route, pipes, app);
  const type = (options.type ?? (isModel(metatype) ? metatype : namesModel ? named : undefined)) as
    TypeSpec | undefined;

  const [first, ...later] = pipes.filter((pipe) => !isKindOf(pipe, ValidationPipe));
  const isLate = first !== undefined && !isOurs(first);
  // An `EnTTPipe` further down works on its own. In `@Args('id', { type: () => ID }, ByIdPipe)`, the pipe makes the model.
  if (isLate && (later.some(isOurs) || (named !== undefined && !namesModel))) return { faults: [] };
  if (type === undefined || schema) return { faults: auditLeft(route, reflected, argument, named) };

  // GraphQL has no patch without a key, so an argument is read as a whole of its own.
  const parameter = new Parameter('body', isGraphql || isLate ? undefined : key, { ...options, type });
  toJsonSchema(type, { context: options.context });
  const faults = auditInputModels(type);
  if (isGraphql) faults.push(...auditArgument(parameter, innermost(named) ?? metatype));
  return { parameter, overriding: overridingPipeOf(route, reflected, pipes, app), faults, isLate };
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
  const faults = auditLeftParameter({ ...reflected, metatype: isClass ? metatype : Object, pipes, schema })
    .filter(({ isFatal }) => isFatal)
    .map((fault) =>
      route.channels[0] === 'graphql' && fault.text.includes('mapped types')
        ? { ...fault, text: `${fault.text} ${MAPPED_TYPES}` }
        : fault,
    );
  // One key that compiled to `Object` is nearly always a scalar that may be absent.
  const mayBeModel = isErased(reflected) && (metatype !== Object || reflected.key === undefined);
  const isUnseen = mayBeModel && named === undefined && !pipes.length && !schema;
  return isUnseen ? [...faults, warning(ERASED)] : faults;
}
