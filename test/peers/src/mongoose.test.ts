import { expect, test } from '@jest/globals';
import { Prop, Schema, SchemaFactory } from '@nestjs/mongoose';
import { Entity, EnTT, Property } from 'entt-models';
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
