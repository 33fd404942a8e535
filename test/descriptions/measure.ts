// Runs `entt-models generate` on a description, and holds the models to Ajv.
import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import 'reflect-metadata';
import { Ajv } from 'ajv';
import addFormats from 'ajv-formats';
import { root, scratchFolder } from '../../scripts/shared/workspace';

const { safeParse, stringify }: typeof import('entt-models') = await import(
  pathToFileURL(join(root, 'dist/index.js')).href
);

/** How many damaged copies are made of each example. */
const DAMAGES = 20;

export interface Example {
  /** The JSON pointer of its schema. */
  pointer: string;
  /** The export that stands for that schema. */
  name: string;
  value: unknown;
}

/** Compiles a folder under the strictest settings. */
export function compile(folder: string, isLegacy = true) {
  const compilerOptions = {
    strict: true,
    exactOptionalPropertyTypes: true,
    noUnusedLocals: true,
    noImplicitOverride: true,
    verbatimModuleSyntax: true,
    isolatedModules: true,
    experimentalDecorators: isLegacy,
    emitDecoratorMetadata: isLegacy,
    skipLibCheck: true,
    target: 'es2022',
    module: 'nodenext',
    rootDir: '.',
    types: [],
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  const tsc = join(root, 'node_modules/typescript-7/bin/tsc');
  const { status, stdout } = spawnSync(process.execPath, [tsc, '-p', folder], { encoding: 'utf8' });
  assert.equal(status, 0, stdout.slice(0, 3000));
}

/** Generates the models, compiles them, and imports them. */
export async function modelsOf(file: string) {
  const folder = scratchFolder();
  const output = join(folder, 'models.ts');
  execFileSync(process.execPath, [join(root, 'dist/cli.js'), 'generate', file, '-o', output], {
    stdio: 'pipe',
  });
  const text = readFileSync(output, 'utf8');
  compile(folder);
  // As `.mjs` it is left to Node, which loads a large file much faster than tsx does.
  writeFileSync(join(folder, 'models.mjs'), readFileSync(join(folder, 'models.js')));
  return { text, models: await import(pathToFileURL(join(folder, 'models.mjs')).href) };
}

const isObject = (value: unknown): value is Record<string, any> =>
  typeof value === 'object' && value !== null;
export const escaped = (key: string) => key.replace(/~/g, '~0').replace(/\//g, '~1');
export const dig = (document: any, pointer: string) =>
  pointer
    .split('/')
    .slice(1)
    .reduce((value, key) => value[key.replace(/~1/g, '/').replace(/~0/g, '~')], document);

/** Ajv refuses a `nullable` that has no `type` beside it, and knows nothing of Kubernetes' `int-or-string`. */
function forAjv(value: any): any {
  if (Array.isArray(value)) return value.map(forAjv);
  if (!isObject(value)) return value;
  if (value.format === 'int-or-string') return { type: ['integer', 'string'] };
  const isDropped = (key: string) =>
    /^(example|examples|\$schema)$/.test(key)
      ? !value[key]?.type
      : key === 'nullable' && !isObject(value[key]);
  const entries = Object.entries(value).filter(([key]) => !isDropped(key));
  const copy = Object.fromEntries(entries.map(([key, item]) => [key, forAjv(item)]));
  return value.nullable === true ? { anyOf: [{ type: 'null' }, copy] } : copy;
}

/** Every path in a value, with what is there. */
function placesOf(value: unknown, path: string[] = []): [string[], unknown][] {
  const inner = isObject(value) ? Object.entries(value) : [];
  return [[path, value], ...inner.flatMap(([key, item]) => placesOf(item, [...path, key]))];
}

/** Copies that each differ in one place: a key is gone or added, or a value is another. */
function damagedCopies(value: unknown, random: (below: number) => number): unknown[] {
  const places = placesOf({ value }).slice(1);
  return Array.from({ length: DAMAGES }, () => {
    const [path, old] = places[random(places.length)];
    const copy = structuredClone({ value });
    const holder = path.slice(0, -1).reduce((inner: any, key) => inner[key], copy);
    const key = path.at(-1)!;
    const near =
      typeof old === 'string'
        ? [`${old} x`, old.slice(0, old.length >> 1), old.repeat(300)]
        : typeof old === 'number'
          ? [-old - 1, old + 0.5, old + 2 ** 31]
          : Array.isArray(old)
            ? [[...old, ...old]]
            : [isObject(old) ? { ...old, unheard_of: 1 } : !old];
    const others = [undefined, undefined, null, '', 'text', 7, true, [], {}, ...near, ...near];
    const other = others[random(others.length)];
    if (other !== undefined || path.length === 1) holder[key] = other ?? null;
    else if (Array.isArray(holder)) holder.splice(Number(key), 1);
    else delete holder[key];
    return copy.value;
  });
}

export function measure(description: unknown, models: any, examples: Example[]) {
  const document = forAjv(description);
  const ajv = new Ajv({
    strict: false,
    logger: false,
    validateSchema: false,
    inlineRefs: false,
    code: { optimize: false },
  });
  addFormats(ajv).addSchema(document, 'root');
  const validatorAt = (pointer: string) => ajv.getSchema(`root#${encodeURI(pointer.slice(1))}`)!;

  /** Whether the schema, or an option of it that the value fits, has a word for the place at the end of a path. */
  function declares(pointer: string, value: any, [key, ...deeper]: string[]): boolean {
    if (key === undefined) return true;
    const schema = dig(document, pointer);
    const options = ['allOf', 'anyOf', 'oneOf']
      .flatMap(
        (word) => schema[word]?.map((_: unknown, index: number) => `${pointer}/${word}/${index}`) ?? [],
      )
      .filter((option) => validatorAt(option)(value));
    const own = schema.properties?.[key]
      ? `properties/${escaped(key)}`
      : ['items', 'additionalProperties'].find((word) => schema[word]);
    return (
      [...options, schema.$ref ?? []].flat().some((other) => declares(other, value, [key, ...deeper])) ||
      (!!own && declares(`${pointer}/${own}`, value[key], deeper))
    );
  }

  let seed = 1;
  const random = (below: number) => (seed = (seed * 48271) % 2147483647) % below;
  const figures = {
    examples: examples.length,
    valid: 0,
    loaded: 0,
    lost: [] as string[],
    damaged: 0,
    refused: 0,
  };
  const disagreements: Record<string, string[]> = {};

  /** The verdicts of Ajv and of the model. A disagreement is filed by its cause. */
  function judge({ pointer, name }: Example, value: unknown) {
    const validate = validatorAt(pointer);
    const [isValid, result] = [validate(value) as boolean, safeParse(models[name], value)];
    if (isValid !== result.ok) {
      const errors = validate.errors ?? [];
      const error =
        errors.find(({ params }) => params.passingSchemas) ??
        errors.find(({ params }) => params.format) ??
        errors[0];
      const cause = result.ok
        ? `only Ajv refuses: ${error.params.format ?? error.keyword}`
        : `only the model refuses: ${result.issues[0].message}`;
      (disagreements[cause] ??= []).push(
        `${name} ${result.ok ? error.instancePath : result.issues[0].path.join('/')}`,
      );
    }
    return { isValid, result };
  }

  for (const example of examples) {
    const { isValid, result } = judge(example, example.value);
    if (!isValid) continue;
    figures.valid++;
    if (!result.ok) continue;
    figures.loaded++;
    const written = JSON.parse(stringify(result.value, { as: models[example.name] }));
    for (const [path, given] of placesOf(example.value)) {
      const back = path.reduce((inner, key) => inner?.[key], written);
      const isSameInstant = /^\d{4}-.*T/.test(back) && Date.parse(back) === Date.parse(String(given));
      const isKept = isObject(given) ? isObject(back) : back === given || isSameInstant;
      if (!isKept && declares(example.pointer, example.value, path))
        figures.lost.push(`${example.name} ${path.join('/')}`);
    }
    for (const copy of damagedCopies(example.value, random)) {
      figures.damaged++;
      if (!judge(example, copy).isValid) figures.refused++;
    }
  }
  return { ...figures, disagreements };
}
