import { instanceToPlain } from 'class-transformer';
import { IsEmail, Min, MinLength, type ValidationError } from 'class-validator';
import { statuses } from '../../data/order.ts';
import { Choice, Field, Flag, Integer, Many, One, Time, parser, transformAndValidate } from './common.ts';

// MinLength, IsEmail and Min check the type as well, so a second decorator for it would only add time.

class Customer {
  @Integer() id!: number;
  @Field() @MinLength(1) name!: string;
  @Field() @IsEmail() email!: string;
}

class Line {
  @Field() @MinLength(1) sku!: string;
  @Integer() @Min(1) quantity!: number;
  @Field() @Min(0) price!: number;
}

export class Order {
  @Integer() id!: number;
  @Choice(statuses) status!: (typeof statuses)[number];
  @Flag() gift!: boolean;
  @Time() createdAt!: Date;
  @One(Customer) customer!: Customer;
  @Many(Line) lines!: Line[];
}

const messagesOf = ({ constraints = {}, children = [] }: ValidationError): string[] => [
  ...Object.values(constraints),
  ...children.flatMap(messagesOf),
];

export const parse = parser(Order);
export const serialize = (order: Order): unknown => instanceToPlain(order);
export const messages = (input: unknown): string[] =>
  transformAndValidate(Order, input).errors.flatMap(messagesOf);
