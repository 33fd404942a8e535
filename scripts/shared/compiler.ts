import type TypeScript from 'typescript';

export type Compiler = typeof TypeScript;

const registries = new Map<Compiler, TypeScript.DocumentRegistry>();

/**
 * A program as tsc would make it, except that installed declarations are parsed and bound once in a process.
 * For a small program, that and the compiler's start are most of what tsc does.
 */
export function createProgram(
  ts: Compiler,
  files: readonly string[],
  options: TypeScript.CompilerOptions,
): TypeScript.Program {
  // The API would otherwise parse every comment, as for an editor.
  const jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeErrors;
  const registry =
    registries.get(ts) ??
    ts.createDocumentRegistry(ts.sys.useCaseSensitiveFileNames, undefined, jsDocParsingMode);
  registries.set(ts, registry);
  const host = ts.createCompilerHost(options);
  host.jsDocParsingMode = jsDocParsingMode;
  const { getSourceFile } = host;
  host.getSourceFile = (path, settings, ...rest) => {
    const text = path.includes('/node_modules/') ? host.readFile(path) : undefined;
    if (text === undefined) return getSourceFile(path, settings, ...rest);
    return registry.acquireDocument(
      path,
      options,
      ts.ScriptSnapshot.fromString(text),
      '',
      undefined,
      settings,
    );
  };
  return ts.createProgram(files, options, host);
}
