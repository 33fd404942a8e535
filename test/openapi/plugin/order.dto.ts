// Prints the schemas of some classes of class-validator's.
import 'reflect-metadata';
import { Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { DocumentBuilder, PartialType, SwaggerModule } from '@nestjs/swagger';
import { Type } from 'class-transformer';
import {
  ArrayMaxSize,
  ArrayNotEmpty,
  IsEmail,
  IsIn,
  IsInt,
  IsOptional,
  Length,
  Matches,
  Max,
  Min,
  ValidateNested,
} from 'class-validator';

export class Line {
  @Matches(/^[A-Z]+$/) @Length(2, 8) sku!: string;
  @IsInt() @Min(1) @Max(99) quantity = 1;
}

export class Order {
  /** Where the receipt goes. */
  @IsEmail() email!: string;
  @IsOptional() @IsIn(['post', 'courier']) shipping?: string;
  @ArrayNotEmpty() @ArrayMaxSize(9) @ValidateNested({ each: true }) @Type(() => Line) lines!: Line[];
  note?: string;
}

export class OrderPatch extends PartialType(Order) {}

@Module({})
class App {}

void NestFactory.create(App, { logger: false }).then((app) => {
  const { components } = SwaggerModule.createDocument(app, new DocumentBuilder().build(), {
    extraModels: [OrderPatch],
  });
  console.log(JSON.stringify(components!.schemas));
});
