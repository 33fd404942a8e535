import assert from 'node:assert/strict';
import { test } from 'node:test';
import type { Locator } from 'playwright-core';
import { usePages } from '../components/pages';

const open = usePages(import.meta.dirname);

async function openForms() {
  const page = await open('/');
  const [first, second] = [0, 1].map((index) => page.locator('form').nth(index));
  return { first, second };
}

const state = async (form: Locator) => JSON.parse(await form.locator('output').innerText());

test('two forms have different ids, so a label reaches its own input', async () => {
  const { first, second } = await openForms();
  await second.locator('label').click();
  await second.page().keyboard.press('Control+A');
  await second.page().keyboard.type('2,25');
  assert.deepEqual([(await state(first)).price, (await state(second)).price], [1.5, 2.25]);
});

test('what a component emits while it mounts is ignored, and a click on it is heard', async () => {
  const { first } = await openForms();
  assert.deepEqual(await state(first), { dirty: false, price: 1.5 });
  await first.getByRole('button').click();
  assert.deepEqual(await state(first), { dirty: true, price: 1.5, stars: 5 });
});

test("what the form's own component writes while it is set up is kept", async () => {
  const { second } = await openForms();
  assert.deepEqual(await state(second), { dirty: true, price: 1.5, stars: 3 });
});

test('an error shows once its input is left', async () => {
  const { first } = await openForms();
  await first.getByLabel('Price').fill('');
  await first.getByLabel('Price').blur();
  await first.getByText('is required').waitFor();
  assert.equal(await first.getByLabel('Price').getAttribute('aria-invalid'), 'true');
});

test('with a locale, a text input has a comma, and a number input that binds typed has a point', async () => {
  const { first } = await openForms();
  const [text, number] = [first.getByRole('textbox'), first.getByRole('spinbutton')];
  assert.equal(await number.inputValue(), '1.5');
  await number.fill('1.234');
  assert.deepEqual([await text.inputValue(), (await state(first)).price], ['1,234', 1.234]);
});

test('with a locale, an input that wants a point is known by its attrs', async () => {
  const { first } = await openForms();
  assert.equal(await first.getByRole('slider').inputValue(), '0.5');
});
