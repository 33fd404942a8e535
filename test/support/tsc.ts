import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { createProgram, type Compiler } from '../../scripts/shared/compiler';
import { attempt, root, tools } from './shell';

/** The folder of each supported version of TypeScript. */
const TYPESCRIPTS = {
  '5.9': join(tools, 'node_modules/typescript'),
  '6': join(root, 'node_modules/typescript'),
  '7': join(root, 'node_modules/typescript-7'),
};

export type Version = keyof typeof TYPESCRIPTS;

export const VERSIONS = Object.keys(TYPESCRIPTS).sort() as Version[];

/**
 * Does what `tsc --project` does, and gives the errors as that prints them. The compilers that are written in
 * JavaScript run in this process, where a second program takes a fraction of the time.
 */
export async function tsc(version: Version, tsconfig: string): Promise<string> {
  const folder = dirname(tsconfig);
  if (version === '7') {
    const command = [join(TYPESCRIPTS[version], 'bin/tsc'), '--project', tsconfig, '--pretty', 'false'];
    const { ok, output } = await attempt(folder, process.execPath, ...command);
    return ok ? '' : output;
  }

  const ts: Compiler = createRequire(import.meta.url)(TYPESCRIPTS[version]);
  const { config, error } = ts.readConfigFile(tsconfig, ts.sys.readFile);
  const { fileNames, options, errors } = ts.parseJsonConfigFileContent(config, ts.sys, folder, {}, tsconfig);
  const program = createProgram(ts, fileNames, options);
  const found = [error ?? [], errors, ts.getPreEmitDiagnostics(program), program.emit().diagnostics].flat();
  return ts.formatDiagnostics(ts.sortAndDeduplicateDiagnostics(found), {
    getCurrentDirectory: () => folder,
    getCanonicalFileName: (name) => name,
    getNewLine: () => '\n',
  });
}
