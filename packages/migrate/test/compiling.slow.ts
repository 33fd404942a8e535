import { expect, test } from '@jest/globals';
import { readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { fixture, project } from './support/project';

const root = join(import.meta.dirname, '../../..');

test.each([[[]], [['--native']]])(
  'converted code passes tsc --strict, and has no unused import: %j',
  (flags) => {
    const app = project(fixture('shop'));
    expect(app.migrate('--write', ...flags).output).toContain('and left 0.');
    symlinkSync(join(root, 'node_modules'), join(app.folder, 'node_modules'), 'junction');
    const { config } = ts.readConfigFile(join(root, 'tsconfig.base.json'), ts.sys.readFile);
    const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
    const files = readdirSync(app.folder).flatMap((name) =>
      name.endsWith('.ts') ? join(app.folder, name) : [],
    );
    const program = ts.createProgram(files, {
      ...options,
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
      noUnusedLocals: true,
    });

    const errors = files.flatMap((file) => program.getSemanticDiagnostics(program.getSourceFile(file)));
    expect(ts.formatDiagnostics(errors, ts.createCompilerHost(options))).toBe('');
  },
);
