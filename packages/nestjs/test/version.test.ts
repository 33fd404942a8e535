import { expect, test } from '@jest/globals';
import { createRequire } from 'node:module';
import { MAJOR } from './support/app';

test.each(['common', 'core', 'microservices', 'platform-express', 'platform-fastify', 'swagger'])(
  '@nestjs/%s is of the version that the project is named for',
  (name) => {
    const { version } = createRequire(import.meta.url)(`@nestjs/${name}/package.json`);
    // Swagger's numbers have matched since version 11.
    expect(parseInt(version)).toBe(name === 'swagger' && MAJOR === 10 ? 8 : MAJOR);
  },
);
