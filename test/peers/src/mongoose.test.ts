import { expect, test } from '@jest/globals';
import { Prop, Schema, SchemaFactory } from '@nestjs/mongoose';
import { Entity, EnTT, Property, toUpdate } from 'entt-models';
import mongoose from 'mongoose';
import { declareAbove } from './support/order';

const pathsOf = (model: new () => object) => Object.keys(SchemaFactory.createForClass(model).paths);

test('@Entity() below @Schema() keeps the fields and the options', () => {
  @Schema({ timestamps: true })
  @Entity()
  class Note extends EnTT {
    @Prop() @Property(String) text!: string;
  }
  expect(pathsOf(Note)).toEqual(['text', '_id', 'createdAt', 'updatedAt']);
});

test('@Entity() above @Schema() keeps the fields', () => {
  @Entity()
  @Schema()
  class Note extends EnTT {
    @Prop() @Property(String) text!: string;
  }
  expect(pathsOf(Note)).toEqual(['text', '_id']);
});

test('@Entity() above @Schema() is refused if there are options to lose', () => {
  expect(() => declareAbove(Schema({ timestamps: true }))).toThrow(
    'Lost: put @Entity() of entt-models below @Schema()',
  );
});

test('toUpdate changes a part of a nested object, and clears a field', () => {
  class Address extends EnTT {
    @Property(String) street!: string;
    @Property(String) city!: string;
  }
  class Shop extends EnTT {
    @Property(String, { optional: true }) note?: string;
    @Property(Address) address!: Address;
  }
  const Shops = mongoose.model(
    'Shop',
    new mongoose.Schema({ note: String, address: { street: String, city: String } }),
  );
  const shop = Shops.hydrate({ note: 'Closed', address: { street: 'Mill Lane', city: 'Leeds' } });
  shop.set(toUpdate(Shop.parsePatch({ note: null, address: { street: 'Dock Road' } })));
  expect(shop.getChanges()).toEqual({ $set: { note: null, 'address.street': 'Dock Road' } });
  expect(shop.address!.city).toBe('Leeds');
});
