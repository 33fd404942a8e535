// What a browser downloads for a small model: the built package, bundled, minified and gzipped.
import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { root } from './shared/workspace';

interface Bundle {
  title: string;
  /** The size that is aimed at. A miss is only reported. */
  target: number;
  /** The check fails above this many bytes. It follows the measured size, so that growth is a decision. */
  ceiling: number;
  /** It exports `isValid`, which shows that the bundle still works. */
  source: string;
}

const field = '@Property(String) @Validate(minLength(1), email()) address!: string;';

const bundles: Bundle[] = [
  {
    title: 'one EnTT model with two rules',
    target: 28_000,
    ceiling: 49_380,
    source: `import { EnTT, Property, Validate, email, minLength } from 'entt-models';
      class Contact extends EnTT { ${field} }
      export const isValid = (address: unknown) => Contact.safeParse({ address }).ok;`,
  },
  {
    title: 'the same class without EnTT, and safeParse',
    target: 16_000,
    ceiling: 26_460,
    source: `import { Property, Validate, email, minLength, safeParse } from 'entt-models';
      class Contact { ${field} }
      export const isValid = (address: unknown) => safeParse(Contact, { address }).ok;`,
  },
];

async function sizeOf({ source }: Bundle): Promise<number> {
  const { outputFiles } = await build({
    stdin: { contents: source, loader: 'ts', resolveDir: root },
    // In place of the repository's tsconfig, whose paths lead to the source and not to the build.
    tsconfigRaw: { compilerOptions: { experimentalDecorators: true } },
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    write: false,
  });
  const code = Buffer.from(outputFiles[0]!.contents);
  const { isValid } = await import(`data:text/javascript;base64,${code.toString('base64')}`);
  assert.deepEqual([isValid('orders@example.com'), isValid('orders')], [true, false]);
  return gzipSync(code, { level: 9 }).length;
}

const kB = (bytes: number): string => `${(bytes / 1000).toFixed(1)} kB`;

for (const bundle of bundles) {
  const size = await sizeOf(bundle);
  const aim = `the target of ${kB(bundle.target)} is ${size > bundle.target ? 'missed' : 'met'}`;
  console.log(`${bundle.title}: ${kB(size)} (ceiling ${kB(bundle.ceiling)}; ${aim})`);
  if (size > bundle.ceiling) process.exitCode = 1;
}
