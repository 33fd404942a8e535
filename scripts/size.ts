// What a browser downloads for a small model: the built package, bundled, minified and gzipped.
import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { root } from './shared/workspace';

/** The export conditions that choose each build for a browser. */
const conditions = { default: [], production: ['production'] };

type Build = keyof typeof conditions;

interface Program {
  title: string;
  /** The check fails above this many bytes. It follows the measured size, so that growth is a decision. */
  ceilings: Record<Build, number>;
  /** It exports `isValid`, which shows that the bundle still works. */
  source: string;
}

const field = '@Property(String) @Validate(minLength(1), email()) address!: string;';

const programs: Program[] = [
  {
    title: 'one EnTT model with two rules',
    ceilings: { default: 49_375, production: 47_260 },
    source: `import { EnTT, Property, Validate, email, minLength } from 'entt-models';
      class Contact extends EnTT { ${field} }
      export const isValid = (address: unknown) => Contact.safeParse({ address }).ok;`,
  },
  {
    title: 'the same class without EnTT, and safeParse',
    ceilings: { default: 26_260, production: 24_780 },
    source: `import { Property, Validate, email, minLength, safeParse } from 'entt-models';
      class Contact { ${field} }
      export const isValid = (address: unknown) => safeParse(Contact, { address }).ok;`,
  },
  {
    title: 'the EnTT model with a form, less Vue itself',
    ceilings: { default: 72_390, production: 70_070 },
    source: `import { EnTT, Property, Validate, email, minLength } from 'entt-models';
      import { useModelForm } from 'entt-models/vue';
      class Contact extends EnTT { ${field} }
      export function isValid(address: string) {
        const form = useModelForm(Contact);
        form.field('address').value = address;
        return form.valid;
      }`,
  },
];

async function sizeOf({ source }: Program, name: Build): Promise<number> {
  const { outputFiles } = await build({
    stdin: { contents: source, loader: 'ts', resolveDir: root },
    // In place of the repository's tsconfig, whose paths lead to the source and not to the build.
    tsconfigRaw: { compilerOptions: { experimentalDecorators: true } },
    conditions: conditions[name],
    external: ['vue'],
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    write: false,
  });
  const { contents, text } = outputFiles[0]!;
  // A module that has no file cannot find a package by its name.
  const runnable = text.replaceAll('from"vue"', `from"${import.meta.resolve('vue')}"`);
  const { isValid } = await import(`data:text/javascript;base64,${Buffer.from(runnable).toString('base64')}`);
  assert.deepEqual([isValid('orders@example.com'), isValid('orders')], [true, false]);
  return gzipSync(contents, { level: 9 }).length;
}

for (const program of programs) {
  for (const name of ['default', 'production'] as const) {
    const [size, ceiling] = [await sizeOf(program, name), program.ceilings[name]];
    console.log(`${program.title}, in the ${name} build: ${size} bytes (ceiling ${ceiling})`);
    if (size > ceiling) process.exitCode = 1;
  }
}
