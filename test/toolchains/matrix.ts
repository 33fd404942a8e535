import { VERSIONS, type Version } from '../support/tsc';

export interface Setting {
  decorators: 'legacy' | 'standard';
  /** Whether class fields are defined, as in JavaScript, or assigned. */
  fields: 'define' | 'assign';
}

export interface Toolchain {
  name: string;
  /** The settings that it can compile. */
  settings: Setting[];
  /** Whether it emits `design:type` for legacy decorators. */
  recordsTypes: boolean;
  /** Its configuration, by file name. */
  files(setting: Setting): Record<string, unknown>;
  /** What turns `src/main.ts` into `out/main.js`: a version of tsc, or a script in test/tools/node_modules and its arguments. */
  compiler: Version | string[];
}

const legacy: Setting[] = [
  { decorators: 'legacy', fields: 'define' },
  { decorators: 'legacy', fields: 'assign' },
];
const standard: Setting[] = [
  { decorators: 'standard', fields: 'define' },
  { decorators: 'standard', fields: 'assign' },
];
export const allSettings = [...legacy, ...standard];

export function tsconfig({ decorators, fields }: Setting): Record<string, unknown> {
  const compilerOptions = {
    target: 'es2022',
    module: 'nodenext',
    strict: true,
    skipLibCheck: true,
    types: [],
    rootDir: 'src',
    outDir: 'out',
    useDefineForClassFields: fields === 'define',
    ...(decorators === 'legacy' && { experimentalDecorators: true, emitDecoratorMetadata: true }),
  };
  return { 'tsconfig.json': { compilerOptions, include: ['src'] } };
}

function swcrc({ decorators, fields }: Setting): Record<string, unknown> {
  const transform = {
    useDefineForClassFields: fields === 'define',
    ...(decorators === 'legacy'
      ? { legacyDecorator: true, decoratorMetadata: true }
      : { decoratorVersion: '2023-11' }),
  };
  return {
    '.swcrc': { jsc: { target: 'es2022', parser: { syntax: 'typescript', decorators: true }, transform } },
  };
}

function babelConfig({ decorators, fields }: Setting): Record<string, unknown> {
  const plugins = [
    ...(decorators === 'legacy' ? ['babel-plugin-transform-typescript-metadata'] : []),
    ['@babel/plugin-proposal-decorators', { version: decorators === 'legacy' ? 'legacy' : '2023-11' }],
    '@babel/plugin-transform-class-static-block',
    '@babel/plugin-transform-class-properties',
  ];
  const assumptions = fields === 'assign' ? { setPublicClassFields: true } : undefined;
  return { 'babel.config.json': { presets: ['@babel/preset-typescript'], plugins, assumptions } };
}

/** The results quote an error's sentence, which the production build does not have. */
const viteConfig = `export default {
  resolve: { conditions: ['module', 'browser'] },
  build: { outDir: 'out', modulePreload: false, rolldownOptions: { input: 'src/main.ts', output: { entryFileNames: 'main.js' } } },
};`;

const typescripts = VERSIONS.map((version): Toolchain => ({
  name: `tsc ${version}`,
  settings: allSettings,
  recordsTypes: true,
  files: tsconfig,
  compiler: version,
}));

export const vite: Toolchain = {
  name: 'Vite 8',
  settings: legacy,
  recordsTypes: true,
  files: (setting) => ({ ...tsconfig(setting), 'vite.config.js': viteConfig }),
  compiler: ['vite/bin/vite.js', 'build'],
};

export const toolchains: Toolchain[] = [
  ...typescripts,
  {
    name: 'esbuild',
    settings: allSettings,
    recordsTypes: false,
    files: tsconfig,
    compiler: ['esbuild/bin/esbuild', 'src/main.ts', 'src/models.ts', '--target=es2022', '--outdir=out'],
  },
  {
    name: 'swc',
    settings: allSettings,
    recordsTypes: true,
    files: swcrc,
    compiler: ['@swc/cli/bin/swc.js', 'src', '--out-dir', 'out', '--strip-leading-paths'],
  },
  {
    name: 'Babel 7',
    settings: allSettings,
    recordsTypes: true,
    files: babelConfig,
    compiler: ['@babel/cli/bin/babel.js', 'src', '--out-dir', 'out', '--extensions', '.ts'],
  },
  vite,
];
