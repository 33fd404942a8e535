import { applyDecorators } from '@nestjs/common';
import { Transform, type TransformFnParams } from 'class-transformer';
import {
  IsString,
  MaxLength,
  registerDecorator,
  ValidatorConstraint,
  type ValidationArguments,
  type ValidationOptions,
} from 'class-validator';

@ValidatorConstraint({ name: 'isFree', async: true })
export class IsFree {
  async validate(value: unknown, { constraints }: ValidationArguments) {
    return !constraints.includes(value);
  }

  defaultMessage() {
    return '$property: $value is taken';
  }
}

export function SameAs(other: string, options?: ValidationOptions) {
  return (prototype: object, propertyName: string) =>
    registerDecorator({
      name: 'sameAs',
      target: prototype.constructor,
      propertyName,
      options,
      validator: { validate: (value, args) => value === Reflect.get(args!.object, other) },
    });
}

export const tidy = ({ value }: TransformFnParams) =>
  typeof value === 'string' ? value.trim().toLowerCase() : value;

export function Slug() {
  return applyDecorators(Transform(tidy), IsString(), MaxLength(8));
}

export function Short(limit: number) {
  return applyDecorators(IsString(), MaxLength(limit));
}
