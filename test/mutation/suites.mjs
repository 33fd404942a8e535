// Compiles the core and its test files once, to functions that can be evaluated afresh for each mutant.
import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { compileFunction } from 'node:vm';
import { buildSync } from 'esbuild';

const TESTS = 'packages/core/test';

/** Files that take seconds, start processes, read files, or need the production build or the type metadata that only tsc emits. */
const LEFT_OUT =
  /^(properties|released)\/|\.production\.|\/(agreement|random-edits|work|collectability|small-heap|error-codes|saved-files|guide|reflection|class-validator)\./;

const VARIANTS = [
  { engine: 'generated', mode: 'legacy', useDefineForClassFields: false },
  { engine: 'interpreted', mode: 'standard', useDefineForClassFields: true },
];

/** Gives a function that evaluates the bundled modules with a `require`, and returns the exports. */
function compile(contents, compilerOptions, define) {
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: resolve('.') },
    bundle: true,
    keepNames: true,
    packages: 'external',
    platform: 'node',
    target: 'es2022',
    supported: { 'dynamic-import': false },
    tsconfigRaw: { compilerOptions },
    define,
    write: false,
  });
  const body = compileFunction(`'use strict';${outputFiles[0].text}`, ['module', 'require']);
  return (require) => {
    const module = { exports: {} };
    body(module, require);
    return module.exports;
  };
}

export function compileCore() {
  return compile("export * from './packages/core/src/server.ts'", { useDefineForClassFields: true });
}

/** One suite for each test file and variant, by id. A suite is compiled when it first runs. */
export function findSuites() {
  const files = readdirSync(TESTS, { recursive: true })
    .map((file) => file.replaceAll('\\', '/'))
    .filter((file) => file.endsWith('.test.ts') && !LEFT_OUT.test(file));
  const suites = new Map();
  for (const { engine, mode, useDefineForClassFields } of VARIANTS) {
    const options = { experimentalDecorators: mode === 'legacy', useDefineForClassFields };
    for (const file of files) {
      if (file.includes(mode === 'legacy' ? '.standard.' : '.legacy.')) continue;
      const entry = `import './${TESTS}/support/engine.ts'; import './${TESTS}/${file}';`;
      let evaluate;
      suites.set(`${file} (${engine})`, (require) =>
        (evaluate ??= compile(entry, options, { ENGINE: JSON.stringify(engine), BUILD: '"source"' }))(
          require,
        ),
      );
    }
  }
  return suites;
}
