import { afterAll } from '@jest/globals';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { stripVTControlCharacters } from 'node:util';
import { env } from '../support/shell';

const groups = new Set<number>();

afterAll(() => groups.forEach((group) => process.kill(-group)));

/** Runs commands that end in a server, and gives the address that it prints. It stops when the tests end. */
export function serve(cwd: string, commands: string): Promise<string> {
  // A process group of its own lets us stop npm's children too.
  const shell = spawn('bash', ['-ec', commands], { cwd, env, detached: true });
  groups.add(shell.pid!);
  let output = '';
  return new Promise((resolve, reject) => {
    for (const stream of [shell.stdout, shell.stderr]) {
      stream.on('data', (chunk) => {
        output += chunk;
        const address = /(http:\/\/(?:localhost|127\.0\.0\.1):\d+)\/?\n/.exec(
          stripVTControlCharacters(output),
        );
        if (address) resolve(address[1]!);
      });
    }
    shell.on('close', () => {
      groups.delete(shell.pid!);
      reject(new Error(`${commands} ended:\n${output}`));
    });
  });
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
