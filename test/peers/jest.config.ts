/** @jest-config-loader-options {"transpileOnly": true} */
import type { Config } from 'jest';

/** The suites that are about NestJS's transports. The rest, such as those of the ORMs, run on the latest version alone. */
const ON_EVERY_VERSION =
  'closed|documents|gateways|graphql|graphql-bridged|graphql-input|graphql-output|grpc|kafka|renamed|resolvers|setup';

/** An ES module that Fastify's middleware plugin loads with `require`, which jest on Node 20 cannot do. */
const REQUIRED_ESM = '/middie/node_modules/path-to-regexp/.*\\.js$';

/** This folder has NestJS 12, and a workspace holds each of the others. */
function nest(major: 10 | 11 | 12): Config {
  return {
    displayName: `nestjs/${major}`,
    roots: ['<rootDir>/src'],
    testRegex: major === 12 ? '\\.test\\.ts$' : `/(${ON_EVERY_VERSION})\\.test\\.ts$`,
    globals: { NEST_MAJOR: major },
    moduleNameMapper:
      major === 12 ? {} : { '^@nestjs/(.*)$': `<rootDir>/nestjs-${major}/node_modules/@nestjs/$1` },
    testEnvironment: '<rootDir>/../jest/environment.mjs',
    extensionsToTreatAsEsm: ['.ts'],
    transform: {
      '\\.ts$': ['ts-jest', { useESM: true, tsconfig: '<rootDir>/tsconfig.json' }],
      [REQUIRED_ESM]: '<rootDir>/../../packages/nestjs/test/support/to-commonjs.mjs',
    },
    transformIgnorePatterns: [`^(?!.*${REQUIRED_ESM}).*/node_modules/`],
  };
}

export default {
  projects: [nest(12), nest(11), nest(10)],
  // For a server or a database that starts on a busy machine. No test measures time.
  testTimeout: 120_000,
  workerIdleMemoryLimit: '1200MB',
} satisfies Config;
