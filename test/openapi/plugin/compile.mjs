// Compiles a file as the Nest CLI does, with Swagger's plugin.
import { createRequire } from 'node:module';
import ts from 'typescript';

const plugin = createRequire(import.meta.url)('@nestjs/swagger/plugin');
const program = ts.createProgram([ts.sys.resolvePath(process.argv[2])], {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.CommonJS,
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
  esModuleInterop: true,
  types: [],
});
program.emit(undefined, undefined, undefined, false, {
  before: [plugin.before({ introspectComments: true }, program)],
});
