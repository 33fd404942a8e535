import { Min, MinLength } from 'class-validator';
import { type Flat, roles } from '../../data/flat.ts';
import { Amount, Choice, Field, Flag, Integer, Text, parser } from './common.ts';

class Member {
  @Integer() id!: number;
  @Field() @MinLength(1) name!: string;
  @Text() city!: string;
  @Choice(roles) role!: Flat['role'];
  @Integer() @Min(0) age!: number;
  @Amount() score!: number;
  @Flag() active!: boolean;
  @Flag() verified!: boolean;
}

export const parse = parser(Member);

export function parseRows(input: unknown): unknown[] {
  if (!Array.isArray(input)) throw new TypeError('expected a list');
  return input.map(parse);
}
