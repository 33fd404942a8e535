import { expect, test } from '@jest/globals';
import { Body, Controller, Get, Post } from '@nestjs/common';
import * as entt from 'entt-models';
import { Entity, enumOf, Integer, Property, Serializable } from 'entt-models';
import { EnTTModule, Returns } from 'entt-models/nestjs';
import { refusals, useServer } from './support/app';
import { documentOf, VERSIONS } from './support/documents';

class Paid {
  @Property(enumOf(['paid'])) type!: 'paid';
}

class Other {
  @Property(String) type!: string;
}

class Price {
  @Property(Integer) cents!: number;
  @Property(Integer, { optional: true }) @Serializable({ serialize: false }) cost?: number;
}

@Entity({ rest: Price, rules: [entt.exactlyOneOf('email', 'phone')] })
class Hook {
  @Property(enumOf(['a', 'b'], { open: true })) status!: string;
  @Property(entt.skipInvalid([entt.unionOf(Paid, { otherwise: Other })])) events!: (Paid | Other)[];
  @Property(entt.fallback(entt.tupleOf(String, { rest: Integer }), null)) row!: [string, ...number[]] | null;
  @Property(String, { optional: true }) email?: string;
  @Property(String, { optional: true }) phone?: string;
}

@Controller()
class Hooks {
  @Post() @Returns(Hook) echo(@Body() hook: Hook) {
    return hook;
  }
  @Get() @Returns(Hook) incomplete() {
    return { events: [], row: null, email: 'a' } as never;
  }
}

const imports = [EnTTModule.forRoot({ unknownKeys: 'reject', checkResults: true })];
const server = useServer('express', {
  imports,
  controllers: [Hooks],
});
const hook = { status: 'new', events: [{ type: 'lost' }], row: ['a', 1], email: 'a', eur: { cents: 1 } };

test('a route takes what tolerant types let through, and the configured function hears the rest', async () => {
  const heard: unknown[] = [];
  entt.configure({ onIssue: ({ wirePath }) => heard.push(wirePath) });
  const { body } = await server.post('/', {
    ...hook,
    events: [5, ...hook.events],
    eur: { cents: 1, cost: 2 },
  });
  entt.configure({ onIssue: undefined });
  expect([body, heard]).toEqual([hook, [['events', 0]]]);
  expect(refusals(await server.post('/', { ...hook, phone: 'b' }))).toEqual([
    expect.stringContaining('exactlyOneOf'),
  ]);
});

test('a result that lacks a field is found beside a rule on alternatives', async () => {
  expect((await server.get('/')).status).toBe(500);
});

test.each(VERSIONS)('OpenAPI %s shows the other keys and the alternatives', async (version) => {
  const { components }: any = await documentOf(server.app, version);
  expect(components.schemas.Hook).toMatchObject({
    additionalProperties: { $ref: expect.stringContaining('Price') },
    oneOf: [{ required: ['email'] }, { required: ['phone'] }],
  });
});
