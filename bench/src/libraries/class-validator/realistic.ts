import { Transform, Type } from 'class-transformer';
import { IsArray, IsEmail, Min, MinLength, ValidateBy, ValidateNested } from 'class-validator';
import { statuses } from '../../data/order.ts';
import { isOnSale, isPaidIfGift, services } from '../callbacks.ts';
import { Choice, Field, Flag, Integer, One, Time, parser } from './common.ts';

const Trim = Transform(({ value }) => (typeof value === 'string' ? value.trim() : value));
const OnSale = ValidateBy({ name: 'onSale', validator: { validate: (sku) => isOnSale(sku, services) } });
const PaidIfGift = ValidateBy({
  name: 'paidIfGift',
  // The decorator is on a field of Order.
  validator: { validate: (_, place) => isPaidIfGift(place?.object as Order) },
});

class Customer {
  @Integer() id!: number;
  @Field(Trim) @MinLength(1) name!: string;
  @Field() @IsEmail() email!: string;
}

class Line {
  @Choice(['goods', 'work']) kind!: string;
  @Field(OnSale) @MinLength(1) sku!: string;
  @Field() @Min(0) price!: number;
}

class Goods extends Line {
  @Integer() @Min(1) quantity!: number;
}

class Work extends Line {
  @Integer() @Min(1) hours!: number;
}

const subTypes = [
  { name: 'goods', value: Goods },
  { name: 'work', value: Work },
];

class Order {
  @Choice(statuses) status!: (typeof statuses)[number];
  @Flag() @PaidIfGift gift = false;
  @Time() createdAt!: Date;
  @One(Customer) customer!: Customer;
  @Field(IsArray(), ValidateNested())
  @Type(() => Line, { discriminator: { property: 'kind', subTypes }, keepDiscriminatorProperty: true })
  lines!: Line[];
}

export const parse = parser(Order, 'reject');
