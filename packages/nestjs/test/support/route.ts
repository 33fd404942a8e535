import { Controller, Post, type Type } from '@nestjs/common';
import { receive } from './received';

/** A controller with one route, decorated as a compiler would. `types` is what it emits for the parameters. */
export function route(
  parameter: ParameterDecorator,
  types: unknown[] | undefined,
  ...decorators: MethodDecorator[]
): Type {
  @Controller()
  class Sample {
    act(value: unknown) {
      receive(value);
    }
  }
  const descriptor = Object.getOwnPropertyDescriptor(Sample.prototype, 'act')!;
  if (types) Reflect.defineMetadata('design:paramtypes', types, Sample.prototype, 'act');
  parameter(Sample.prototype, 'act', 0);
  for (const decorator of [Post(), ...decorators]) decorator(Sample.prototype, 'act', descriptor);
  return Sample;
}
