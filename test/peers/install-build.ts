// Puts the built package among the peers. A link would not do: through it, the adapter would find the root's NestJS.
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../support/shell';

const installed = join(import.meta.dirname, 'node_modules/entt-models');

rmSync(installed, { recursive: true, force: true });
for (const name of ['package.json', 'dist'])
  cpSync(join(root, name), join(installed, name), { recursive: true });
