import { readFileSync, realpathSync } from 'node:fs';
import Module, { createRequire } from 'node:module';
import { dirname, join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import type {
  CompilerOptions,
  Diagnostic,
  Node,
  ParsedCommandLine,
  SourceFile,
  TransformerFactory,
} from 'typescript';
import { remember } from '../../../core/src/shared/objects';
import { readContent } from '../../../migrate/src/project/files';
import { ts } from '../../../migrate/src/project/typescript';
import { Failure } from '../command';
import type { Library } from './describe';
import { noting } from './origins';

// The user's files run as CommonJS, whatever they are written as. Only that loader can be taught TypeScript and
// `paths` in one thread on Node 20, and it can load a package's ES modules too.

/** The parts of Node's loader that tools such as ts-node rely on. */
interface Loader {
  _resolveFilename(request: string, parent: { filename?: string } | undefined, ...rest: unknown[]): string;
  _extensions: Record<
    string,
    (module: { _compile(code: string, path: string, format: string): void }, path: string) => void
  >;
}

const SOURCE = /(?<!\.d)\.([mc]?ts|tsx)$/;

/** The files that the compiler has made CommonJS of, in the order in which they began to run. */
const compiled = new Set<string>();

/** Runs some modules, and gives their exports with the copy of the library that they use. */
export function loadModules(
  paths: readonly string[],
  tsconfig: string | undefined,
): { modules: unknown[]; library: Library } {
  const require = createRequire(paths[0]!);
  const libraryPath =
    attempt(() => require.resolve('entt-models')) ?? createRequire(import.meta.url).resolve('entt-models');
  const noted = (path: string): object => {
    const exports = noting(require(path) as object);
    return (require.cache[path]!.exports = exports);
  };
  const library = noted(libraryPath) as Library;
  noted(join(libraryPath, '../class-validator.cjs'));
  // An app loads it in its entry, which does not run here.
  attempt(() => require('reflect-metadata'));
  teachLoader(libraryPath, optionsFinder(tsconfig));
  const modules = paths.map((path) => {
    try {
      return require(path) as unknown;
    } catch (error) {
      throw error instanceof Failure
        ? error
        : new Failure(`${relative('', path)} cannot be loaded: ${causeOf(error)}`);
    }
  });
  return { modules, library };
}

function causeOf(error: unknown): string {
  if (/await is only valid|top-level await/i.test(`${error}`))
    return 'it has an await outside any function. Keep the models apart from that code';
  // The line would be that of the compiled code.
  const file = [...compiled].reverse().find((path) => `${(error as Error)?.stack}`.includes(path));
  return `${error}`.split('\nRequire stack')[0] + (file ? ` (in ${relative('', file)})` : '');
}

function attempt<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch {
    return undefined;
  }
}

function teachLoader(libraryPath: string, optionsFor: (path: string) => CompilerOptions): void {
  // The cast: Node documents these, but has no types for them.
  const loader = Module as unknown as Loader;
  const { _resolveFilename: resolve, _extensions: extensions } = loader;
  loader._resolveFilename = (request, parent, ...rest) => {
    if (request === 'entt-models') return libraryPath;
    const byNode = (): string => resolve.call(loader, request, parent, ...rest);
    if (!compiled.has(parent?.filename ?? '') || request.startsWith('entt-models/')) return byNode();
    const options = {
      ...optionsFor(parent!.filename!),
      module: ts.ModuleKind.ESNext,
      moduleResolution: ts.ModuleResolutionKind.Bundler,
      allowJs: true,
      noDtsResolution: true,
    };
    const found = ts.resolveModuleName(request, parent!.filename!, options, ts.sys).resolvedModule
      ?.resolvedFileName;
    if (!found) return byNode();
    // Node would not find a package that has an entry for `import` alone.
    return (!SOURCE.test(found) && attempt(byNode)) || realpathSync(found);
  };
  const asNodeDoes = extensions['.js']!;
  for (const extension of ['.ts', '.tsx', '.mts', '.cts', '.js', '.mjs']) {
    extensions[extension] = (module, path) => {
      if (!SOURCE.test(path) && !mayDeclareModels(path, libraryPath)) return asNodeDoes(module, path);
      compiled.add(path);
      module._compile(compile(path, optionsFor(path)), path, 'commonjs');
    };
  }
}

/** A file of the project, or of a package that uses the library. As an ES module, its calls would not be noted. */
function mayDeclareModels(path: string, libraryPath: string): boolean {
  if (path.endsWith('.cjs') || dirname(path) === dirname(libraryPath)) return false;
  const folder = /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(path)?.[0];
  return (
    !folder || !!attempt(() => readFileSync(`${folder}/package.json`, 'utf8'))?.includes('"entt-models"')
  );
}

function compile(path: string, options: CompilerOptions): string {
  const { target = parseInt(ts.version) < 6 ? ts.ScriptTarget.ES5 : ts.ScriptTarget.ESNext } = options;
  const { outputText, diagnostics = [] } = ts.transpileModule(readContent(path).text, {
    fileName: path.replace(/\.[mc](?=[jt]s$)/, '.'),
    reportDiagnostics: true,
    transformers: { before: [importMeta(path)] },
    // Only what decides behaviour is the user's, so that the text of a function is the same under any target.
    compilerOptions: {
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.CommonJS,
      esModuleInterop: true,
      jsx: ts.JsxEmit.React,
      experimentalDecorators: options.experimentalDecorators,
      emitDecoratorMetadata: options.emitDecoratorMetadata,
      useDefineForClassFields:
        !SOURCE.test(path) || (options.useDefineForClassFields ?? target >= ts.ScriptTarget.ES2022),
    },
  });
  const error = diagnostics.find(({ file }) => file);
  if (error) throw failureOf(error, path);
  return outputText;
}

function failureOf({ file, start, messageText }: Diagnostic, path: string): Failure {
  const line = file && start !== undefined ? `:${file.getLineAndCharacterOfPosition(start).line + 1}` : '';
  return new Failure(`${relative('', path)}${line}: ${ts.flattenDiagnosticMessageText(messageText, ' ')}`);
}

/** CommonJS has no `import.meta`. */
function importMeta(path: string): TransformerFactory<SourceFile> {
  const meta = JSON.stringify({ url: pathToFileURL(path), filename: path, dirname: dirname(path), env: {} });
  return (context) => (file) => {
    const visit = (node: Node): Node =>
      ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword
        ? ts.factory.createIdentifier(`(${meta})`)
        : ts.visitEachChild(node, visit, context);
    return visit(file) as SourceFile;
  };
}

/** Gives the options of the tsconfig that has a file: the nearest, or one that it refers to, as in a project of Vite. */
function optionsFinder(given: string | undefined): (path: string) => CompilerOptions {
  const configs = new Map<string, ParsedCommandLine>();
  const read = (path: string): ParsedCommandLine =>
    remember(configs, path, () => {
      const fail = (error: Diagnostic): never => {
        throw failureOf(error, path);
      };
      const config = ts.getParsedCommandLineOfConfigFile(
        path,
        {},
        { ...ts.sys, onUnRecoverableConfigFileDiagnostic: fail },
      )!;
      // Bad syntax, and an `extends` that leads nowhere.
      const error = ts
        .getConfigFileParsingDiagnostics(config)
        .find(({ code }) => code < 2000 || code === 5083 || code === 6053);
      return error ? fail(error) : config;
    });
  return (path) => {
    const nearest = given ?? ts.findConfigFile(dirname(path), ts.sys.fileExists);
    if (!nearest) return {};
    const config = read(nearest);
    const referred = (config.projectReferences ?? []).map((each) =>
      read(ts.resolveProjectReferencePath(each)),
    );
    return (
      [config, ...referred].find(({ fileNames }) => fileNames.includes(path.replaceAll('\\', '/'))) ?? config
    ).options;
  };
}
