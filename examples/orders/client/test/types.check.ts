import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';

function vueTsc(folder: string) {
  const command = createRequire(import.meta.url).resolve('vue-tsc/bin/vue-tsc.js');
  const cwd = fileURLToPath(new URL(folder, import.meta.url));
  return spawnSync(process.execPath, [command, '--pretty', 'false'], { cwd, encoding: 'utf8' });
}

test('vue-tsc accepts the client', () => {
  const { status, stdout, stderr } = vueTsc('..');
  assert.equal(status, 0, stdout + stderr);
});

test('vue-tsc rejects a wrong prop, a missing one and a misspelt field', () => {
  const { stdout } = vueTsc('wrong-prop');
  const errors = stdout.split(/^(?=\S)/m);
  assert.equal(errors.length, 4, stdout);
  assert.match(errors[0], /^WrongProp\.vue\(13,.*'Customer'.*'Order'/s);
  assert.match(errors[1], /^WrongProp\.vue\(14,.*'Customer'.*'Order'/s);
  assert.match(errors[2], /^WrongProp\.vue\(15,.*'orders' is missing/s);
  assert.match(errors[3], /^WrongProp\.vue\(16,.*"customer\.nmae"/s);
});
