import { EnTT, Integer, Property, Validate, enumOf, min, minLength, parse as parseAs } from 'entt-models';
import { type Flat, roles } from '../../data/flat.ts';
import './common.ts';

export class Member extends EnTT {
  @Property(Integer) id!: number;
  @Property(String) @Validate(minLength(1)) name!: string;
  @Property(String) city!: string;
  @Property(enumOf(roles)) role!: Flat['role'];
  @Property(Integer) @Validate(min(0)) age!: number;
  @Property(Number) score!: number;
  @Property(Boolean) active!: boolean;
  @Property(Boolean) verified!: boolean;
}

export const parse = (input: unknown): Member => Member.parse(input);
export const parseRows = (input: unknown): Member[] => parseAs([Member], input);
