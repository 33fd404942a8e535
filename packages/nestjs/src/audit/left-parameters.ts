import { DefaultValuePipe, ValidationPipe } from '@nestjs/common';
import { isModel } from 'entt-models';
import { isBridged, isOwnModel } from '../bridge';
import { constraintsOf } from '../peers/class-validator';
import { classNamedBy } from '../peers/nest';
import type { Reflected } from '../request/infer-parameter';
import { isOurSchema, vendorOf } from '../request/standard-schemas';
import { isKindOf, isObject, lineageOf, type Class } from '../shared';
import { fatal, warning, type Fault } from './findings';
import { auditOtherClass, firstModelIn } from './other-classes';

/** A parameter that the module does not read. */
export interface Left extends Reflected {
  /** Its own pipes, without those that only fill in a default. */
  readonly pipes: readonly unknown[];
  /** A Standard Schema, from Nest 12's `@Body({ schema })`. */
  readonly schema: unknown;
}

const NAME_IT = 'Name its type, as in new EnTTPipe({ type: Integer, optional: true })';

export function isDefaultPipe(pipe: unknown): boolean {
  return isKindOf(pipe, DefaultValuePipe);
}

/** Looks for evidence that someone else checks a parameter, and says what is missing. */
export function auditLeftParameter({ place, key, metatype, pipes, schema }: Left): Fault[] {
  if (schema) {
    const isOurs = isModel(metatype) || isOurSchema(schema);
    const text =
      'nothing applies its schema. Add a StandardSchemaValidationPipe, or use a model without a schema.';
    return [{ text, isFatal: isOurs, unless: (pipe) => isNamed(pipe, /^StandardSchemaValidationPipe$/) }];
  }
  const named = pipes.flatMap(classNamedBy);
  if (named.length) return named.flatMap(auditNamedClass);
  // One key with a pipe of its own, as in `@Param('id', ParseIntPipe)`, is whatever that pipe makes of it.
  // A query's pipe may only decode it, so there a class with `@Bridged()` still needs a check.
  const mayBeMade = isBridged(metatype) ? place === 'param' : place !== 'body';
  if (
    pipes.some(holdsSchema) ||
    (key !== undefined && mayBeMade && pipes.some((pipe) => !isValidating(pipe)))
  )
    return [];
  if (metatype === String || isKindOf(metatype, Uint8Array)) return [];
  if ([Object, Array, Function, undefined].includes(metatype as never)) {
    if (pipes.some((pipe) => isNamed(pipe, /^Parse/))) return [];
    return [warning(`the compiler erased its type, and no pipe is known to check it. ${NAME_IT}.`)];
  }
  if ([Number, Boolean, Date, BigInt].includes(metatype as never)) {
    return pipes.length
      ? []
      : [warning(`nothing checks that it is a ${(metatype as Class).name}. ${NAME_IT}.`)];
  }
  return auditDto(metatype as Class);
}

function auditDto(type: Class): Fault[] {
  const faults = auditNamedClass(type);
  if (faults.length) return faults;
  // What the bridge gives to class-validator is checked only if a pipe asks that.
  const model = firstModelIn(type);
  if (model) {
    const text =
      model === type
        ? `${type.name} is left to class-validator by @Bridged(), and no ValidationPipe checks it. Add one, or replace @Bridged() with @ModelOptions().`
        : `${type.name} leaves the model ${model.name} to class-validator, and no ValidationPipe checks it. Add one, or convert ${type.name} too.`;
    return [{ ...fatal(text), unless: runsClassValidator }];
  }
  if (constraintsOf(type).length || holdsSchema(type)) {
    const text =
      'its class has rules, and no ValidationPipe runs them. Add one, or convert the class to a model.';
    return [{ ...warning(text), unless: isValidating }];
  }
  return [
    warning('its class is no model and has no rules, so nothing checks it. Give its fields @Property.'),
  ];
}

function auditNamedClass(type: Class): Fault[] {
  if (!isOwnModel(type)) return auditOtherClass(type, 'input');
  const fix = `Use new EnTTPipe({ type }), with ${type.name} or [${type.name}] as the type.`;
  return [fatal(`its pipe hands the model ${type.name} to class-validator, which cannot check it. ${fix}`)];
}

/** Nest's own, or one that an app or a library wrote in its place. */
function isValidating(pipe: unknown): boolean {
  return isKindOf(pipe, ValidationPipe) || isNamed(pipe, /Validat/);
}

/** A pipe for another library's schemas may have such a name too. */
function runsClassValidator(pipe: unknown): boolean {
  if (isKindOf(pipe, ValidationPipe)) return true;
  return isValidating(pipe) && !isNamed(pipe, /Schema|Zod|Joi|Yup|Valibot/) && !holdsSchema(pipe);
}

function isNamed(pipe: unknown, name: RegExp): boolean {
  return lineageOf(isObject(pipe) ? pipe.constructor : pipe).some((link) => name.test(link.name));
}

/** A pipe or a DTO class that carries a schema of Zod, Joi, Valibot or the like. */
function holdsSchema(holder: unknown): boolean {
  const links: unknown[] = isObject(holder) ? [holder] : lineageOf(holder);
  return links.some((link) => Object.values(link as object).some((value) => vendorOf(value) !== undefined));
}
