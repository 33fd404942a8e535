import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';
import { DefinitionError } from 'entt-models';
import type { EnTTPipeOptions } from '../options';
import { badRequest } from './bad-request';
import { inferParameter, isErased, reportErased, spell, type Reflected } from './infer-parameter';
import type { Parameter, Surroundings } from './parameter';

const ALONE: Surroundings = { options: {}, exceptionFor: badRequest };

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
    this.options = options;
  }

  transform(value: unknown, { type: place, data, metatype }: ArgumentMetadata): unknown {
    if (place !== 'body' && place !== 'query' && place !== 'param') return value;
    const key = data || undefined;
    const parameter = this.parameterFor({ place, key, metatype });
    if (!parameter) return value;
    const whole = key === undefined ? value : { [key]: value };
    return parameter.read(whole, place === 'body' ? 'json' : 'query', ALONE);
  }

  private parameterFor(reflected: Reflected): Parameter | undefined {
    let known = this.parameters.get(reflected.metatype);
    if (!known) this.parameters.set(reflected.metatype, (known = new Map()));
    const subject = spell(reflected);
    if (!known.has(subject)) {
      const parameter = inferParameter(reflected, this.options);
      if (!parameter && isErased(reflected)) reportErased([subject], this.options.onErasedType);
      known.set(subject, parameter);
    }
    return known.get(subject);
  }
}
