import { afterAll } from '@jest/globals';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import * as library from 'entt-models';
import 'reflect-metadata';
import ts from 'typescript';
import { command } from './command';

const scratch = mkdtempSync(join(tmpdir(), 'generate-'));
afterAll(() => rmSync(scratch, { recursive: true }));

type Content = string | Buffer | object;

/** Saves files in a new folder, and gives their paths. */
export function saved(files: Record<string, Content>): string[] {
  const folder = mkdtempSync(join(scratch, 'run-'));
  return Object.entries(files).map(([name, content]) => {
    const path = join(folder, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(
      path,
      typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content),
    );
    return path;
  });
}

/** Runs the command on the first of the files. */
export function generateFrom(files: Record<string, Content>, ...args: string[]) {
  return command('generate', saved(files)[0], ...args);
}

/** Compiles the output and runs it. Legacy decorators come with `emitDecoratorMetadata`. */
export function load(text: string, isLegacy = true): any {
  const compilerOptions = {
    module: ts.ModuleKind.CommonJS,
    target: ts.ScriptTarget.ES2022,
    experimentalDecorators: isLegacy,
    emitDecoratorMetadata: isLegacy,
  };
  const exports = {};
  new Function('exports', 'require', ts.transpileModule(text, { compilerOptions }).outputText)(
    exports,
    () => library,
  );
  return exports;
}

/** The models of a description, with their text and what the command warned of. */
export function generated(description: object, ...args: string[]) {
  const { code, printed: text, warned } = generateFrom({ 'api.json': description }, ...args);
  if (code) throw new Error(warned);
  return { text, warned, models: load(text) };
}

export const api = (schemas: object, paths: object = {}) => ({
  openapi: '3.0.3',
  paths,
  components: { schemas },
});
export const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
export const object = (properties: object, required = Object.keys(properties)) => ({
  type: 'object',
  properties,
  required,
});
export const [text, integer] = [{ type: 'string' }, { type: 'integer' }];
