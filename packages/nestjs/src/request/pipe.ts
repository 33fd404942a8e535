import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';
import { DefinitionError } from 'entt-models';
import { ERASED, report } from '../audit/findings';
import { isBridged } from '../bridge';
import type { EnTTPipeOptions } from '../options';
import { badRequest } from './bad-request';
import { withExceptionFactory } from './exception-factory';
import { inferParameter, isErased, spell, type Reflected } from './infer-parameter';
import type { Parameter, Source, Surroundings } from './parameter';

const ALONE: Surroundings = { options: {}, exceptionFor: badRequest };

/** On the metadata that the module passes to an overriding `transform`, for `super.transform` to find. */
export const READING = Symbol('entt-models reading');

/** A parameter that the module is reading through a pipe. */
export interface Reading {
  readonly parameter: Parameter;
  readonly metatype: unknown;
  /** The whole body or query, and what the pipe was given of it. */
  readonly whole: unknown;
  readonly value: unknown;
  readonly source: Source;
  readonly surroundings: Surroundings;
}

/** For each pipe that runs beside the module, the parameters that the module has already judged. */
const judged = new WeakMap<object, readonly Reflected[]>();

/**
 * Turns a parameter into checked instances. Under `EnTTModule` it declares how the module reads a parameter.
 * On its own it cannot see the request, so a form body needs `source: 'form'`.
 */
export class EnTTPipe implements PipeTransform {
  readonly options: Readonly<EnTTPipeOptions>;
  /** By metatype, then by place and key. Undefined for a parameter that is left alone. */
  private readonly parameters = new Map<unknown, Map<string, Parameter | undefined>>();

  constructor(options: EnTTPipeOptions = {}) {
    if (typeof options !== 'object' || Array.isArray(options) || '~kind' in options) {
      throw new DefinitionError('EnTTPipe takes options: write new EnTTPipe({ type })');
    }
    if ('type' in options && options.type === undefined) {
      throw new DefinitionError(
        'The type of an EnTTPipe is undefined; if its import is circular, write () => Model',
      );
    }
    this.options = withExceptionFactory(options, 'EnTTPipe');
  }

  transform(value: unknown, { type: place, data, metatype, ...rest }: ArgumentMetadata): unknown {
    const reading = (rest as { [READING]?: Reading })[READING];
    if (place !== 'body' && place !== 'query' && place !== 'param') return value;
    const key = data || undefined;
    // An override may have chosen another class.
    const isAsDeclared = reading && reading.metatype === metatype;
    const parameter = isAsDeclared ? reading.parameter : this.parameterFor({ place, key, metatype });
    if (!parameter) return value;
    const own = key === undefined ? value : { [key]: value };
    if (!reading) return parameter.read(own, place === 'body' ? 'json' : 'query', ALONE);
    return parameter.read(
      value === reading.value ? reading.whole : own,
      reading.source,
      reading.surroundings,
    );
  }

  private parameterFor(reflected: Reflected): Parameter | undefined {
    let known = this.parameters.get(reflected.metatype);
    if (!known) this.parameters.set(reflected.metatype, (known = new Map()));
    const subject = spell(reflected);
    if (!known.has(subject)) {
      const isJudged = judged
        .get(this)
        ?.some((each) => each.metatype === reflected.metatype && spell(each) === subject);
      const isLeft = isJudged && isBridged(reflected.metatype) && this.options.type === undefined;
      const parameter = isLeft ? undefined : inferParameter(reflected, this.options);
      if (!parameter && isErased(reflected) && !isJudged) {
        report([{ subject, text: ERASED, isFatal: this.options.onErasedType !== 'warn' }]);
      }
      known.set(subject, parameter);
    }
    return known.get(subject);
  }
}

/** Keeps a pipe from reporting, at a request, the erased types that the module dealt with at the start. */
export function leaveToModule(pipe: unknown, parameters: readonly Reflected[]): void {
  if (pipe instanceof EnTTPipe) judged.set(pipe, parameters);
}

export function overridesTransform(pipe: EnTTPipe): boolean {
  return pipe.transform !== EnTTPipe.prototype.transform;
}
