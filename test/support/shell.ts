import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { root } from '../../scripts/shared/workspace';

export { root };

/** The folder that has compilers, package managers and libraries in its node_modules. */
export const tools = join(root, 'test/tools');

export interface Outcome {
  ok: boolean;
  stdout: string;
  /** Both streams. */
  output: string;
}

/** `npm run` puts the checkout's settings in the environment, and a user's shell has none of them. */
export const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(package_|lifecycle_|config_(local_prefix|loglevel))/.test(name),
  ),
);

/** Runs a program, with no shell, whether or not it succeeds. */
export function attempt(cwd: string, program: string, ...args: string[]): Promise<Outcome> {
  return new Promise((settle) => {
    execFile(program, args, { cwd, env, maxBuffer: 2 ** 26 }, (error, stdout, stderr) =>
      settle({ ok: !error, stdout, output: stdout + stderr || (error?.message ?? '') }),
    );
  });
}

/** Gives what a program printed, or throws it if the program fails. */
export async function run(cwd: string, program: string, ...args: string[]): Promise<string> {
  const { ok, stdout, output } = await attempt(cwd, program, ...args);
  if (!ok) throw new Error(`${program} ${args.join(' ')} failed:\n${output}`);
  return stdout;
}

/** A program from the root's development dependencies. */
export function tool(name: string): string {
  return join(root, 'node_modules/.bin', name);
}
