import { expect, test } from '@jest/globals';
import { Injectable, Module, Optional } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { Entity, Property } from 'entt-models';

@Injectable()
class Clock {}

class Absent {}

class Base {
  @Property(String) zone = 'UTC';
}

@Entity()
@Injectable()
class Above extends Base {
  constructor(
    readonly clock: Clock,
    @Optional() readonly absent?: Absent,
  ) {
    super();
  }
}

@Injectable()
@Entity()
class Below extends Base {
  constructor(
    readonly clock: Clock,
    @Optional() readonly absent?: Absent,
  ) {
    super();
  }
}

test.each(Object.entries({ above: Above, below: Below }))(
  '@Entity() works %s @Injectable()',
  async (_, provider) => {
    @Module({ providers: [Clock, provider] })
    class TestModule {}

    const app = await NestFactory.createApplicationContext(TestModule, {
      logger: false,
      abortOnError: false,
    });
    expect({ ...app.get(provider) }).toEqual({ zone: 'UTC', clock: app.get(Clock) });
    await app.close();
  },
);
