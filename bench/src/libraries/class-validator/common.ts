import 'reflect-metadata';
import { type ClassConstructor, Expose, Transform, Type, plainToInstance } from 'class-transformer';
import {
  IsArray,
  IsBoolean,
  IsDate,
  IsIn,
  IsInt,
  IsNumber,
  IsObject,
  IsString,
  ValidateIf,
  ValidateNested,
  type ValidationError,
  validateSync,
} from 'class-validator';
import type { Parser } from '../contract.ts';
import { readWithPlatform } from '../hand/dates.ts';

type Model = ClassConstructor<object>;
type Decorator = PropertyDecorator;

/** Only exposed fields are copied, which drops unknown keys without cloning them first. */
export const Field =
  (...decorators: Decorator[]): Decorator =>
  (target, key) => {
    for (const decorate of [Expose(), ...decorators]) decorate(target, key);
  };

// Shorthands for the usual stacks of decorators. They run at definition and add nothing to a parse.
export const Text = (): Decorator => Field(IsString());
export const Integer = (): Decorator => Field(IsInt());
export const Amount = (): Decorator => Field(IsNumber());
export const Flag = (): Decorator => Field(IsBoolean());
export const Choice = (choices: readonly string[]): Decorator => Field(IsIn(choices));
export const TextList = (): Decorator => Field(IsArray(), IsString({ each: true }));
export const One = (model: Model): Decorator =>
  Field(
    Type(() => model),
    IsObject(),
    ValidateNested(),
  );
export const Many = (model: Model): Decorator =>
  Field(
    Type(() => model),
    IsArray(),
    ValidateNested(),
  );

// `IsOptional` lets both null and absence through.
export const Optional = (): Decorator => ValidateIf((_, value) => value !== undefined);
export const Nullable = (): Decorator => ValidateIf((_, value) => value !== null);

export const toDate = (value: unknown): unknown =>
  typeof value === 'string' ? (readWithPlatform(value) ?? value) : value;

/** `Type(() => Date)` would turn `true` and 31 April into dates. */
export const Time = (read = toDate): Decorator =>
  Field(
    Transform(({ value }) => read(value), { toClassOnly: true }),
    Transform(({ value }) => value.toISOString(), { toPlainOnly: true }),
    IsDate(),
  );

const policies = {
  strip: { transforming: { excludeExtraneousValues: true }, validating: undefined },
  reject: {
    transforming: { exposeDefaultValues: true },
    validating: { whitelist: true, forbidNonWhitelisted: true },
  },
};

export function transformAndValidate(
  model: Model,
  input: unknown,
  unknownKeys: keyof typeof policies = 'strip',
): { instance: object; errors: ValidationError[] } {
  const { transforming, validating } = policies[unknownKeys];
  const instance = plainToInstance(model, input, transforming);
  if (!(instance instanceof model)) throw new TypeError('expected an object');
  return { instance, errors: validateSync(instance, validating) };
}

export const parser =
  (model: Model, unknownKeys?: keyof typeof policies): Parser =>
  (input) => {
    const { instance, errors } = transformAndValidate(model, input, unknownKeys);
    if (errors.length > 0) throw new AggregateError(errors);
    return instance;
  };
