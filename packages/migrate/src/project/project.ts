import { existsSync, realpathSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { CompilerOptions, Node, SourceFile, TypeChecker } from 'typescript';
import { Failure } from '../../../cli/src/command';
import type { Remark } from '../failure';
import { isSourceFile, readContent, sourceFilesIn, type Content } from './files';
import { findAll, ts } from './typescript';
import { Workspaces } from './workspaces';

/** The files that were named, and the rest of their projects, where relatives and routes may be. */
export interface Project {
  readonly checker: TypeChecker;
  readonly files: readonly SourceFile[];
  /** The first syntax error of each file that has one. */
  readonly broken: ReadonlyMap<SourceFile, Remark>;
  /** It is compiled with `emitDecoratorMetadata`. */
  readonly recordsTypes: boolean;
  /** Swagger's compiler plugin reads its source. */
  readonly hasSwaggerPlugin: boolean;
  /** That plugin looks for `@Expose` and `@Exclude` in its source. */
  readonly hasTransformerShim: boolean;
  isNamed(node: Node): boolean;
  contentOf(file: SourceFile): Content;
}

export function loadProject(paths: readonly string[], onProgress: (text: string) => void): Project {
  const targets = paths.map(existing);
  const named = new Set(
    targets.flatMap((path) => (statSync(path).isDirectory() ? sourceFilesIn(path) : [path])),
  );
  if (!named.size) throw new Failure(`There is no TypeScript file in ${paths.join(', ')}`);
  const roots = [...new Set(targets.map(rootOf))];
  const names = [...new Set([...named, ...roots.flatMap(sourceFilesIn)])].sort();
  const configured = roots.map(optionsIn);
  const workspaces = new Workspaces(roots);
  const options: CompilerOptions = {
    strict: configured[0]!.strict ?? false,
    strictNullChecks: configured[0]!.strictNullChecks,
    experimentalDecorators: true,
    target: ts.ScriptTarget.ES2022,
    lib: ['lib.es2022.d.ts'],
    types: [],
  };

  const contents = new Map<string, Content>();
  const host = ts.createCompilerHost(options, true);
  host.readFile = (path) => {
    if (!existsSync(path)) return undefined;
    const isNew = !contents.has(resolve(path));
    const { size } = contents.set(resolve(path), readContent(path));
    if (isNew && size % 250 === 0) onProgress(`Read ${size} files`);
    return contents.get(resolve(path))!.text;
  };
  // Packages are known by name alone. Reading their declarations would take most of the time.
  const sources = {
    fileExists: (path: string) => !path.includes('/node_modules/') && ts.sys.fileExists(path),
    readFile: ts.sys.readFile,
  };
  host.resolveModuleNameLiterals = (literals, importer) =>
    literals.map(({ text }) => {
      const own = configured[roots.findIndex((root) => resolve(importer).startsWith(root))] ?? configured[0];
      const resolution = {
        ...own,
        module: ts.ModuleKind.ESNext,
        moduleResolution: ts.ModuleResolutionKind.Bundler,
      };
      const resolved = ts.resolveModuleName(text, importer, resolution, sources);
      const source = workspaces.sourceOf(text);
      // A package of the workspace may resolve to its build, which has no decorators.
      return source && !isSourceFile(resolved.resolvedModule?.resolvedFileName ?? '')
        ? ts.resolveModuleName(source, importer, resolution, sources)
        : resolved;
    });

  const program = ts.createProgram(names, options, host);
  const files = program
    .getSourceFiles()
    .filter((file) => !file.isDeclarationFile && isSourceFile(file.fileName));
  const broken = new Map<SourceFile, Remark>();
  for (const file of files) {
    const [error] = program.getSyntacticDiagnostics(file);
    if (!error) continue;
    const node = findAll(file, (each): each is Node => each.getStart() <= error.start).at(-1) ?? file;
    const cause = file.text.includes('\0')
      ? 'save it as UTF-8'
      : ts.flattenDiagnosticMessageText(error.messageText, ' ');
    broken.set(file, { node, text: `the file does not parse: ${cause}` });
  }
  const nestOptions = roots.map(nestOptionsIn);
  return {
    checker: program.getTypeChecker(),
    files,
    broken,
    recordsTypes: configured.some((each) => each.emitDecoratorMetadata),
    hasSwaggerPlugin: nestOptions.some((text) => text.includes('@nestjs/swagger')),
    hasTransformerShim: nestOptions.some((text) => /"classTransformerShim"\s*:\s*(true|")/.test(text)),
    isNamed: (node) => named.has(resolve(node.getSourceFile().fileName)),
    contentOf: (file) => contents.get(resolve(file.fileName))!,
  };
}

function existing(path: string): string {
  if (!existsSync(path)) throw new Failure(`There is no file or folder ${path}`);
  if (statSync(path).isFile() && !isSourceFile(path))
    throw new Failure(`${path} is not a TypeScript source file`);
  return realpathSync(path);
}

/** The nearest folder with a tsconfig.json or a package.json, or else the path's own. */
function rootOf(path: string): string {
  const start = statSync(path).isDirectory() ? path : dirname(path);
  for (let folder = start; folder !== dirname(folder); folder = dirname(folder)) {
    if (['tsconfig.json', 'package.json'].some((name) => existsSync(join(folder, name)))) return folder;
  }
  return start;
}

function nestOptionsIn(root: string): string {
  const path = ts.findConfigFile(root, ts.sys.fileExists, 'nest-cli.json');
  return (path && ts.sys.readFile(path)) ?? '';
}

function optionsIn(root: string): CompilerOptions {
  const path = ts.findConfigFile(root, ts.sys.fileExists);
  if (!path) return {};
  const { config, error } = ts.readConfigFile(path, ts.sys.readFile);
  if (error) throw new Failure(`${path}: ${ts.flattenDiagnosticMessageText(error.messageText, ' ')}`);
  return ts.parseJsonConfigFileContent(config, { ...ts.sys, readDirectory: () => [] }, dirname(path)).options;
}
