import { afterAll, beforeAll, expect } from '@jest/globals';
import { Controller, Get } from '@nestjs/common';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { Ajv } from 'ajv';
import addFormats from 'ajv-formats';
import type { TypeSpec } from 'entt-models';
import { EnTTModule, Returns } from 'entt-models/nestjs';
import { runInThisContext } from 'node:vm';
import { start } from './app';

/**
 * What a route sends for a result, which must agree with the OpenAPI document. For a 500 it gives what was logged.
 * Without a type, the route has no `@Returns`.
 */
export async function sent(type: TypeSpec | undefined, result: unknown): Promise<any> {
  @Controller()
  class Sample {
    @Get()
    @(type ? Returns(type) : () => {})
    get() {
      return result;
    }
  }
  const { app, url, logs } = await start({ imports: [EnTTModule.forRoot()], controllers: [Sample] });
  try {
    const response = await fetch(url);
    const body = await response.json();
    if (!response.ok) return logs.join('\n');
    if (!type) return body;
    const { paths, components } = SwaggerModule.createDocument(app, new DocumentBuilder().build());
    const { schema } = (paths['/']!.get!.responses['200'] as any).content['application/json'];
    const ajv = addFormats(new Ajv({ strict: false }));
    ajv.validate({ ...schema, components }, body);
    expect(ajv.errors).toBeNull();
    return body;
  } finally {
    await app.close();
  }
}

/** A zone on each side of UTC, with its offset in January as `getTimezoneOffset` gives it. */
export const ZONES: [string, number][] = [
  ['Asia/Tokyo', -540],
  ['America/Los_Angeles', 480],
];

/** Runs the enclosing block in a time zone. */
export function useZone(zone: string, offset: number): void {
  // A test's own `process.env` is a copy, which the clock does not read.
  const { env } = runInThisContext('process') as NodeJS.Process;
  const before = env.TZ;
  beforeAll(() => {
    env.TZ = zone;
    expect(new Date(2027, 0, 5).getTimezoneOffset()).toBe(offset);
  });
  afterAll(() => void (before === undefined ? delete env.TZ : (env.TZ = before)));
}
