import { DefinitionError, isModel, toJsonSchema, type TypeSpec } from 'entt-models';
import { ERASED, settledBy, type Fault } from '../audit/findings';
import { auditInputModels } from '../audit/input-models';
import { auditLeftParameter, isDefaultPipe } from '../audit/left-parameters';
import { isBridged } from '../bridge';
import type { EnTTPipeOptions } from '../options';
import { PIPES_METADATA } from '../peers/nest';
import type { App } from '../request/app';
import { inferParameter, isErased, spell, type Reflected } from '../request/infer-parameter';
import { Parameter } from '../request/parameter';
import { overridesTransform } from '../request/pipe';
import { instancesOf, isOurs } from './pipe-classes';
import { enhancersOf, type Argument, type Route } from './route';

/** Who checks a parameter. */
export interface Verdict {
  /** Undefined if the module leaves it to others. */
  readonly parameter?: Parameter;
  /** The parameter's `EnTTPipe`, as it was declared, if that has a `transform` of its own. */
  readonly overriding?: unknown;
  readonly faults: Fault[];
}

export function classify(route: Route, reflected: Reflected, argument: Argument, app: App): Verdict {
  const { place, key, metatype } = reflected;
  const { pipes = [], schema } = argument;
  const outer = enhancersOf(PIPES_METADATA, route);
  const leave = (): Verdict => {
    const faults = auditLeftParameter({
      ...reflected,
      schema,
      pipes: pipes.filter((pipe) => !isDefaultPipe(pipe)),
    });
    return { faults: settledBy([...outer, ...pipes], faults) };
  };
  if (schema) return leave();

  const isAsked = pipes.some(isOurs);
  if (isAsked && !isOurs(pipes[0])) {
    throw new DefinitionError(
      `EnTTPipe reads ${spell(reflected)} before any other pipe runs, so list it first`,
    );
  }
  const options = optionsOf(route, pipes, app);
  if (isBridged(metatype) && !isAsked && !options.type) return leave();
  // A path's text is never a model: in `@Param('id', UserByIdPipe) user: User`, the pipe makes one.
  const isRead = isModel(metatype) && !(place === 'param' && key !== undefined);
  if (pipes.length && !isAsked && !options.type && !isRead) return leave();

  let parameter = inferParameter(reflected, options);
  if (!parameter) {
    if (isErased(reflected) || (isAsked && metatype === Object)) {
      return {
        faults: [{ text: ERASED, isFatal: (options.onErasedType ?? app.settings.onErasedType) !== 'warn' }],
      };
    }
    if (!isAsked) return leave();
    // Either a string, or a class that the next step refuses as no model.
    parameter = new Parameter(place, key, { ...options, type: metatype as TypeSpec });
  }
  // Resolves the type and its context now, so that a mistake in either stops the start and not a request.
  toJsonSchema(parameter.declared.type, { context: parameter.declared.context });
  const overriding = overridingPipeOf(route, reflected, pipes, app);
  return { parameter, overriding, faults: auditInputModels(parameter.declared.type) };
}

/** `@Headers` takes no pipes, and the `type` or `patch` in a method's pipe is meant for its body. */
export function classifyHeaders(route: Route, { key, metatype }: Reflected, app: App): Verdict {
  const { context, limits, messages, services, exceptionFactory } = optionsOf(route, [], app);
  const type = metatype as TypeSpec;
  const options = { type, context, limits, messages, services, exceptionFactory };
  toJsonSchema(type, { context });
  // Every client sends headers that the model does not declare.
  const parameter = new Parameter('headers', key, { ...options, unknownKeys: 'strip' });
  return { parameter, faults: auditInputModels(type) };
}

/** The options of the pipes of ours that a parameter is under. The nearest wins. */
export function optionsOf(route: Route, pipes: readonly unknown[], app: App): EnTTPipeOptions {
  const ours = instancesOf([...enhancersOf(PIPES_METADATA, route), ...pipes], app);
  return ours.reduce<EnTTPipeOptions>((merged, pipe) => ({ ...merged, ...pipe.options }), {});
}

export function overridingPipeOf(
  route: Route,
  reflected: Reflected,
  pipes: readonly unknown[],
  app: App,
): unknown {
  const [first] = instancesOf(pipes, app);
  const ours = instancesOf([...enhancersOf(PIPES_METADATA, route), ...pipes], app);
  if (ours.some((pipe) => pipe !== first && overridesTransform(pipe))) {
    throw new DefinitionError(
      `an EnTTPipe that overrides transform must be the first pipe of ${spell(reflected)} itself`,
    );
  }
  return first && overridesTransform(first) ? pipes.find(isOurs) : undefined;
}
