// Every check but `npm test`, in the order in which they start: the cheap group first, and then the long checks.
import { otherWays } from '../../jest.config';

export interface Check {
  name: string;
  group: 'source' | 'matrix' | 'docs' | 'package' | 'peers' | 'browser';
  /** For a shell, in the root. */
  command: string;
  env?: Record<string, string>;
  /** The folder whose own lockfile must be installed first. */
  installs?:
    | 'test/tools'
    | 'test/peers'
    | 'test/components'
    | 'test/nuxt'
    | 'test/vapor'
    | 'test/language-models'
    | 'test/descriptions'
    | 'bench';
  /** Whether it uses the tarball, which is packed once for all. */
  packs?: true;
}

/** Checks run side by side, so each keeps to one worker. */
const jest = (args: string): string => `npm run --silent jest -- --maxWorkers=1 ${args}`;
const suite = (folder: string): string => jest(`--config test/jest.config.ts test/${folder}/`);
const inTurn = (...commands: string[]): string => commands.join(' && ');

// Both have a command named tsc. Version 6 builds the library, and 7 is much faster for the rest.
const tsc6 = 'node node_modules/typescript/bin/tsc';
const tsc7 = 'node node_modules/typescript-7/bin/tsc';
const nodeTests = 'tsx --test --test-concurrency=1 --test-reporter=spec';

export const checks: Check[] = [
  { group: 'source', name: 'size', command: 'tsx scripts/size.ts' },
  { group: 'source', name: 'format', command: 'prettier --check .' },
  { group: 'source', name: 'lint', command: 'eslint .' },
  { group: 'source', name: 'tsc', command: inTurn(tsc6, `${tsc7} -p tsconfig.node.json`) },
  { group: 'source', name: 'tooling', command: suite('tooling') },
  { group: 'source', name: 'releases', command: 'tsx scripts/compatibility/main.ts' },
  { group: 'source', name: 'codes', command: 'tsx scripts/production/codes.ts' },
  { group: 'source', name: 'api', command: 'tsx scripts/api-report.ts' },
  {
    group: 'source',
    name: 'lock',
    command: 'node dist/cli.js check examples/orders/models/index.ts --lock examples/orders/models.lock.json',
  },

  { group: 'package', name: 'installing', command: suite('package'), installs: 'test/tools', packs: true },
  ...otherWays.map(({ displayName }): Check => ({
    group: 'matrix',
    name: displayName,
    command: jest(`--selectProjects ${displayName}`),
    env: { ALL_WAYS: '1' },
  })),
  {
    group: 'browser',
    name: 'components',
    command: inTurn(
      'vue-tsc -p test/components',
      'vite build test/components --logLevel warn',
      `${nodeTests} test/components/*.check.ts`,
    ),
    installs: 'test/components',
  },
  { group: 'browser', name: 'nuxt', command: `${nodeTests} test/nuxt/app.check.ts`, installs: 'test/nuxt' },
  {
    group: 'browser',
    name: 'vapor',
    command: inTurn(
      'vite build test/vapor --config test/components/vite.config.ts --logLevel warn',
      `${nodeTests} test/vapor/forms.check.ts`,
    ),
    installs: 'test/vapor',
  },
  { group: 'package', name: 'toolchains', command: suite('toolchains'), installs: 'test/tools', packs: true },
  { group: 'docs', name: 'getting-started', command: suite('getting-started'), packs: true },
  {
    group: 'browser',
    name: 'orders',
    command: inTurn(
      'vite build examples/orders/client --logLevel warn',
      `${nodeTests} examples/orders/client/test/types.check.ts examples/orders/client/test/orders.check.ts`,
    ),
  },
  {
    group: 'peers',
    name: 'bench',
    // In turn, because each replaces the copy of the build in that folder.
    command: inTurn(
      'tsx bench/src/launch.ts -w realistic -r 1 -t 1',
      'tsx bench/forms/main.ts -s 20 -r 1 -t 1',
    ),
    installs: 'bench',
  },
  {
    group: 'peers',
    name: 'descriptions',
    command: inTurn(
      `${nodeTests} test/descriptions/compiling.check.ts`,
      // The root's paths would lead the generated models to the source.
      `TSX_TSCONFIG_PATH=test/descriptions/tsconfig.json ${nodeTests} test/descriptions/real.check.ts`,
    ),
    installs: 'test/descriptions',
  },
  { group: 'docs', name: 'examples', command: 'tsx scripts/docs/main.ts' },
  { group: 'peers', name: 'schema-suite', command: 'tsx scripts/schema-suite.ts' },
  {
    group: 'peers',
    name: 'language-models',
    command: inTurn(
      'tsx scripts/install-build.ts test/language-models',
      `${tsc7} -p test/language-models`,
      `${nodeTests} test/language-models/clients.check.ts`,
    ),
    // The root's paths lead to the source.
    env: { TSX_TSCONFIG_PATH: 'test/language-models/tsconfig.json' },
    installs: 'test/language-models',
  },
  { group: 'peers', name: 'consumers', command: suite('consumers'), installs: 'test/tools' },
  { group: 'peers', name: 'openapi', command: suite('openapi'), installs: 'test/tools' },
  {
    group: 'peers',
    name: 'servers',
    command: inTurn(
      'tsx scripts/install-build.ts test/peers',
      `${tsc7} -p test/peers`,
      'tsx scripts/docs/main.ts --peers',
      jest('--config test/peers/jest.config.ts'),
    ),
    installs: 'test/peers',
  },
];
