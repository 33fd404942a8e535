// Follows docs/getting-started.md in an empty folder. Each test goes on from the one before it.
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Browser } from 'playwright-core';
import { launchChromium } from '../../examples/orders/client/test/harness';
import { blocksOf, type Block } from '../../scripts/docs/examples';
import { writeFiles } from '../support/projects';
import { root, run } from '../support/shell';
import { follow, project, readJson, readSections } from './reader';

let sections: Map<string, Block[]>;
let browser: Browser | undefined;

beforeAll(async () => {
  sections = await readSections();
});

afterAll(() => browser?.close());

async function followSection(heading: string) {
  // Without the install before it, `npx tsc` would fetch an unrelated package of that name.
  const earlier = [...sections].find(([, blocks]) => blocks.length)![0];
  if (earlier !== heading) throw new Error(`"${earlier}" must succeed first`);
  const addresses = await follow(sections.get(heading)!);
  sections.delete(heading);
  return addresses;
}

async function book(browser: Browser, address: string) {
  const page = await browser.newPage();
  page.setDefaultTimeout(120_000);
  await page.goto(address);
  await page.getByLabel('Nights').fill('20');
  await page.getByLabel('Nights').blur();
  await page.getByText('must be at most 14').waitFor();
  await page.getByLabel('Nights').fill('3');
  await page.getByText('Price: 240').waitFor();
  await page.getByLabel('E-mail').fill('guest@example.com');
  await page.getByLabel('Arrival').fill('2027-01-05');
  const [response] = await Promise.all([
    page.waitForResponse('**/bookings'),
    page.getByRole('button', { name: 'Book' }).click(),
  ]);
  await page.getByText('Booked').waitFor();
  return response.json();
}

test.each(['Set up a project', 'Declare a model', 'Use it in a script', 'Use it in a NestJS route'])(
  '"%s" goes as the page says',
  async (heading) => {
    await followSection(heading);
  },
);

test('the Vue form books a room, from the development server and from the build', async () => {
  const addresses = await followSection('Use it in a Vue form');
  browser = await launchChromium();
  const booking = { email: 'guest@example.com', arrival: '2027-01-05', nights: 3, price: 240 };

  const answers = [];
  for (const address of addresses) answers.push(await book(browser, address));
  expect(answers).toEqual([booking, booking]);
});

test('no block of the page was left out', () => {
  expect([...sections.values()].flat()).toEqual([]);
});

describe("the README's example", () => {
  const blocks = blocksOf(readFileSync(join(root, 'README.md'), 'utf8'));
  const bodyOf = (wanted: string) => blocks.find(({ language }) => language === wanted)!.body;
  const installed = (name: string) => join(project, 'node_modules/.bin', name);
  const printed = "[ 'quantity' ]\n";

  test("runs under `tsc --init` with the README's settings", async () => {
    const folder = join(project, 'readme');
    writeFiles(folder, { 'main.ts': bodyOf('ts') });
    await run(folder, installed('tsc'), '--init');
    const stock = readJson(join(folder, 'tsconfig.json')).compilerOptions;
    const added = JSON.parse(bodyOf('json')).compilerOptions;
    writeFiles(folder, { 'tsconfig.json': { compilerOptions: { ...stock, ...added } } });
    await run(folder, installed('tsc'));

    expect(stock.noUncheckedIndexedAccess).toBe(true);
    expect(await run(folder, 'node', 'main.js')).toBe(printed);
  });

  test("runs from inside Vite's template", async () => {
    const folder = join(project, 'web');
    writeFiles(folder, { 'src/readme.ts': bodyOf('ts') });
    await run(folder, 'npm', 'run', 'build', '--', '--ssr', 'src/readme.ts', '--outDir', 'readme');

    expect(await run(folder, 'node', 'readme/readme.js')).toBe(printed);
  });
});
