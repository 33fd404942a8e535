import {
  ArrayUnique,
  IsIn,
  IsNotEmpty,
  IsNumber,
  IsString as Text,
  MinLength,
  Validate,
} from 'class-validator';
import { IsFree, SameAs, Short } from './constraints';
import { Entity, Integer, Property, type TypeSpec, Unknown, Validate as ModelValidate, each, enumOf, greaterThan, lowerCase, max, maxLength, min, minLength, normalized, notNull, pattern, trim, unionOf, when } from 'entt-models';
import { Transformed, TransformedAlways, constraint, converted, ifGiven, notEmpty, nullish, textRule, typed, validateIf, withMessage } from 'entt-models/class-validator';
import validator from 'validator';

export enum Size {
  Small = 's',
  Large = 'l',
}

@Entity({ unknownKeys: 'keep' })
export class Scalars {
  @Property(String, { optional: true, description: 'Shown to buyers', example: 'Rope' })
  @ModelValidate(notEmpty({ message: 'needs a name' }))
  name!: string;

  @Property(String, nullish) @ModelValidate(minLength(2), maxLength(3)) code?: string;
  @Property(withMessage(Integer, 'needs a count')) @ModelValidate(min(1), max(100)) count = 1;
  @Property(Number) @ModelValidate(constraint(IsNumber({ maxDecimalPlaces: 2 })), greaterThan(0)) price!: number;
  @Property(Boolean, { optional: true, nullable: true }) isActive?: boolean | null;
  @Property(enumOf(Size)) size!: Size;

  @Property(enumOf(Size, { name: 'Size' }), nullish)
  nextSize?: Size;

  @Property(enumOf(['a', 'ab']), nullish) grade?: string;
  @Property(Unknown, { optional: true }) @ModelValidate(ifGiven(constraint(IsIn([1, null, true])))) odd?: unknown;
  @Property(String, nullish) @ModelValidate(pattern(/^a+b?$/g)) tag?: string;
  @Property(Object, nullish) extra?: Record<string, unknown>;
  @Property(Unknown, { optional: true }) @ModelValidate(ifGiven(constraint(Text({ message: '$property is no text' })))) note?: string;
  @Property(String as TypeSpec, nullish) @ModelValidate(textRule(validator, 'isISO8601')) misdeclared?: Date;
  @Property(Unknown, { optional: true }) @ModelValidate(notNull()) anything!: unknown;
  @Property(Unknown, { optional: true }) @ModelValidate(notEmpty()) something!: string;
  @Property(Unknown, { optional: true }) allowed?: unknown;
  @Property(Unknown, { optional: true })
  undecorated?: string;
}

@Entity({ unknownKeys: 'keep' })
export class Lists {
  @Property([String])
  @ModelValidate(minLength(1), maxLength(3), each(minLength(2)))
  names!: string[];
  @Property(unionOf(String, [String]), nullish) @ModelValidate(each(textRule(validator, 'isUUID', { args: ['4'] }))) ids?: string[];
  @Property([enumOf(Size)], nullish) @ModelValidate(ifGiven(constraint(ArrayUnique()))) sizes?: Size[];
  @Property(withMessage([Unknown], 'needs a list'), nullish) things?: unknown[];
  @Property(Unknown, { optional: true }) @ModelValidate(ifGiven(constraint(IsNotEmpty({ each: true })))) filled?: unknown[];
  @Property(converted([Integer], Number), nullish) numbers?: number[];
}

@Entity({ unknownKeys: 'keep' })
export class Conversions {
  @Property(normalized(String, trim, lowerCase)) @ModelValidate(textRule(validator, 'isEmail')) email!: string;
  @Property(String, { ...nullish, jsonSchema: { type: 'string' } }) @Transformed(({ value }) => value?.trim()) @ModelValidate(minLength(1)) nickname?: string;
  @Property(converted(Integer, Number), nullish) @ModelValidate(min(1)) page?: number = 1;
  @Property(converted(Date, Date), nullish) since?: Date;
  @Property(Boolean, { ...nullish, jsonSchema: { type: 'boolean' } }) @Transformed(({ value }) => value === 'true') isArchived?: boolean;
  @Property(Number, { ...nullish, jsonSchema: { type: 'number' } })
  @Transformed(typed(Number), ({ value }) => value * 2, ({ value }) => value + 1)
  @ModelValidate(max(20))
  twice?: number;
  @Property(Integer, { jsonSchema: { type: 'number' } }) @TransformedAlways(({ value }) => (value ? parseInt(value) : 10)) limit!: number;

  @Property([String], nullish)
  @Transformed(({ value }) => (typeof value === 'string' ? value.split(',') : value))
  tags?: string[];
}

@Entity({ unknownKeys: 'keep' })
export class Conditions {
  @Property(Boolean, nullish) isAbroad?: boolean;
  @Property(Unknown, { optional: true }) @ModelValidate(validateIf((order: Conditions) => !!order.isAbroad, constraint(Text()), constraint(MinLength(2)))) customsCode?: string;
  @Property(Integer, { nullable: true }) floor!: number | null;
  @Property(String, { optional: true }) @ModelValidate(when((value) => value !== undefined, constraint(Short(2)))) door?: string;
  @Property(String, { nullable: true as false }) lift!: string;
}

@Entity({ unknownKeys: 'keep' })
export class Signup {
  @Property(normalized(String, trim, lowerCase)) @ModelValidate(maxLength(8)) handle!: string;

  @Property(Unknown, { optional: true }) @ModelValidate(constraint(Validate(IsFree, ['a', 'abc'])), constraint(Short(12))) name!: string;
  @Property(String, nullish) password?: string;
  @Property(Unknown, { optional: true }) @ModelValidate(constraint(SameAs('password', { message: 'must repeat the password' }))) repeated?: string;
}
