import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { Page } from 'playwright-core';
import { usePages } from './pages';

const open = usePages(import.meta.dirname);
let page: Page;

const LINE = { title: 'Tea', price: 1.5, weight: 0.25 };

const input = (name: string) => page.getByLabel(name);
const press = (name: string) => page.getByRole('button', { name }).click();
const state = async () => JSON.parse(await page.locator('#state').innerText());

async function retype(name: string, text: string) {
  await input(name).clear();
  await input(name).pressSequentially(text);
}

test('half a date is an issue, and a reset clears it', async () => {
  page = await open('/');
  const isHalf = () => input('due').evaluate((element: HTMLInputElement) => element.validity.badInput);
  await input('due').pressSequentially('03');
  assert.deepEqual([await isHalf(), await state()], [true, { dirty: true, valid: false, draft: LINE }]);
  await press('Reset');
  assert.deepEqual([await isHalf(), await state()], [false, { dirty: false, valid: true, draft: LINE }]);
});

test('an undo takes a letter out of an empty number field, and a redo brings it back', async () => {
  page = await open('/');
  const shown = async () => [
    await input('title').inputValue(),
    await input('boxes').inputValue(),
    (await state()).valid,
  ];
  await input('title').fill('Coffee');
  await input('boxes').pressSequentially('x');
  await press('Undo');
  assert.deepEqual(await shown(), ['Coffee', '', true]);
  await press('Redo');
  assert.deepEqual(await shown(), ['Coffee', 'x', false]);
});

test('a total that is read through the form outlives a cleared price', async () => {
  page = await open('/');
  const total = () => page.locator('output').innerText();
  assert.equal(await total(), '1.50');
  await input('price').clear();
  assert.equal(await total(), 'unknown');
  await input('price').pressSequentially('4');
  assert.equal(await total(), '4.00');
});

test('in German, a text input shows and reads a comma, and refuses a point out of place', async () => {
  page = await open('/?locale=de', { locale: 'de-DE' });
  assert.equal(await input('price').inputValue(), '1,5');
  await retype('price', '1.234,50');
  assert.deepEqual([await input('price').inputValue(), (await state()).draft.price], ['1.234,50', 1234.5]);
  await retype('price', '1.5');
  assert.equal((await state()).valid, false);
});

test('in German, a number input is left to the browser, whose point is no group mark', async () => {
  page = await open('/?locale=de', { locale: 'de-DE' });
  assert.equal(await input('weight').inputValue(), '0.25');
  await input('weight').fill('1.234');
  assert.deepEqual(await state(), { dirty: true, valid: true, draft: { ...LINE, weight: 1.234 } });
  await press('Reset');
  assert.equal(await input('weight').inputValue(), '0.25');
});
