import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, afterEach, before, beforeEach, test } from 'node:test';
import type { Browser, Page } from 'playwright-core';
import { launchChromium, watchForTrouble } from '../../examples/orders/client/test/harness';
import { blocksOf, NUXT_PAGE } from '../../scripts/docs/examples';
import { copyBuild, root } from '../../scripts/shared/workspace';
import { freePort, HOST } from '../support/ports';

const cwd = import.meta.dirname;

/** The one that `.ci/run` installs, or else this one. */
function nodeForNuxt(): string {
  const node = [join(root, '.cache/node/bin/node')].find(existsSync) ?? process.execPath;
  const version = execFileSync(node, ['--print', 'process.versions.node'], { encoding: 'utf8' }).trim();
  if (parseInt(version) >= 22) return node;
  throw new Error(
    `Nuxt does not run on Node ${version}. Run this check with Node 24, or put that in .cache/node: ` +
      'unpack a download from nodejs.org there, or install micromamba, with which .ci/run does it.',
  );
}

let server: ReturnType<typeof spawn>;
let baseURL: string;
let browser: Browser;
let page: Page;
let trouble: string[];

before(async () => {
  const node = nodeForNuxt();
  const env = { ...process.env, NUXT_TELEMETRY_DISABLED: '1' };
  const run = (...args: string[]) => execFileSync(node, args, { cwd, env, stdio: ['ignore', 2, 2] });
  copyBuild(cwd);
  run('node_modules/nuxt/bin/nuxt.mjs', 'build', '--logLevel=silent');
  run(join(root, 'node_modules/vue-tsc/bin/vue-tsc.js'), '--build', '--noEmit');

  const PORT = String(await freePort());
  baseURL = `http://${HOST}:${PORT}`;
  server = spawn(node, ['.output/server/index.mjs'], {
    cwd,
    env: { ...env, HOST, PORT },
    stdio: ['ignore', 'pipe', 2],
  });
  const [said] = await Promise.race([once(server.stdout!, 'data'), once(server, 'exit')]);
  assert.match(String(said), /Listening/);
  browser = await launchChromium();
});

after(async () => {
  server?.kill();
  await browser?.close();
});

beforeEach(async () => {
  page = await browser.newPage({ baseURL });
  trouble = await watchForTrouble(page);
});

afterEach(async () => {
  await page.close();
  // Chromium logs each refusal.
  const unexpected = trouble.filter((line) => !/responded with a status of 40[09]/.test(line));
  assert.deepEqual(unexpected, []);
});

/** Gives the HTML that the server sent, once the page is hydrated. */
async function open(path: string): Promise<string> {
  const response = await page.goto(path);
  await page.waitForFunction('window.useNuxtApp?.().isHydrating === false');
  return response!.text();
}

const press = (name: string) => page.getByRole('button', { name }).click();
const shown = (text: string | RegExp) => page.getByRole('status').getByText(text).waitFor();

test("the manual's files are the app's", () => {
  const blocks = blocksOf(readFileSync(join(root, NUXT_PAGE), 'utf8'));
  assert.notEqual(blocks.length, 0);
  for (const { file, body } of blocks) assert.equal(body, readFileSync(join(cwd, file!), 'utf8'), file);
});

test('a form hydrates from the payload, shows an issue of the server on its field, and saves', async () => {
  const requests: string[] = [];
  page.on('request', (request) => request.url().includes('/api/') && requests.push(request.method()));
  assert.match(await open('/'), /New invoice for Acme/);
  const number = page.getByLabel('Number');
  await number.fill('A-1');
  await press('Save');
  await page.locator(`[id="${await number.getAttribute('id')}-error"]`, { hasText: 'is taken' }).waitFor();

  await number.fill('A-2');
  await press('Save');
  await page.getByRole('button', { disabled: true }).waitFor();
  assert.deepEqual(requests, ['POST', 'POST']);
});

test('an instance in several places of the payload is one, and its hidden field stays behind', async () => {
  assert.doesNotMatch(await open('/shared-state'), /pays late/);
  assert.doesNotMatch(await (await page.request.get('/api/invoices')).text(), /pays late/);
  await shown('Acme,Acme');
  await press('Rename');
  await shown('Globex,Globex');
});

for (const way of ['useFetch', 'ignoreResponseError']) {
  test(`a request with ${way} is refused, and then saved`, async () => {
    await open('/other-requests');
    await page.getByLabel('Number').fill('A-1');
    await press(way);
    await shown('false; dirty; is taken');
    await page.getByLabel('Number').fill(way);
    await press(way);
    await shown('true; clean;');
  });
}

test('an error of useFetch with no issues rejects the submit', async () => {
  await open('/other-requests');
  await page.getByLabel('Number').fill('A-3');
  await press('Closed year');
  await shown(/409.*; dirty;/);
});
