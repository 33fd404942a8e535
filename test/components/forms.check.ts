import assert from 'node:assert/strict';
import { after, afterEach, before, beforeEach, describe, test } from 'node:test';
import type { Browser, Page } from 'playwright-core';
import { preview, type PreviewServer } from 'vite';
import { launchChromium, watchForTrouble } from '../../examples/orders/client/test/harness';

/** Where the libraries' markup differs. */
const LIBRARIES = {
  'Element Plus': {
    toggle: '.el-switch',
    select: '.el-select',
    clear: '.el-select__clear',
    day: 'td.available',
  },
  Vuetify: {
    toggle: 'input',
    select: '.v-field',
    clear: '.v-field__clearable i',
    day: '.v-date-picker-month__day button',
  },
};

const EMPTY = { room: null, guests: [] };
const FILLED = {
  discount: 2.5,
  stars: 3,
  arrival: '2027-03-01',
  breakfast: true,
  room: 'double',
  floors: [2],
  guests: [{ age: 30 }, { age: 8 }],
  payment: { kind: 'card', payer: 'Acme', last4: '4242' },
};

let server: PreviewServer;
let browser: Browser;
let page: Page;

before(async () => {
  server = await preview({ root: import.meta.dirname, preview: { host: '127.0.0.1', port: 0 } });
  browser = await launchChromium();
});

after(async () => {
  await browser?.close();
  await server?.close();
});

const input = (id: string) => page.locator(`#${id} input`).first();
const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
const choose = (name: string) => page.getByRole('option', { name, exact: true }).click();
const state = async () => JSON.parse(await page.locator('#state').innerText());
const draft = async () => (await state()).draft;

async function enter(field: ReturnType<typeof input>, text: string) {
  await field.fill(text);
  await field.blur();
}

for (const [library, markup] of Object.entries(LIBRARIES)) {
  for (const timezoneId of ['Pacific/Auckland', 'America/Los_Angeles']) {
    describe(`${library} in ${timezoneId}`, () => {
      let trouble: string[];

      beforeEach(async () => {
        const baseURL = server.resolvedUrls!.local[0];
        page = await browser.newPage({
          baseURL,
          timezoneId,
          locale: 'en-US',
          viewport: { width: 900, height: 1400 },
        });
        trouble = await watchForTrouble(page);
        page.setDefaultTimeout(60_000);
      });

      afterEach(async () => {
        await page.close();
        assert.deepEqual(trouble, []);
      });

      const open = (booking: object) =>
        page.goto(`/?${new URLSearchParams({ library, booking: JSON.stringify(booking) })}`);

      test('an untouched form is not dirty, even after a visit to each input', async () => {
        for (const booking of [EMPTY, FILLED]) {
          await open(booking);
          assert.deepEqual(await state(), { dirty: false, valid: true, draft: booking });
          assert.equal(await input('breakfast').isChecked(), booking === FILLED);
          assert.equal(await input('discount').inputValue(), booking === FILLED ? '2.5' : '');
          for (const each of await page.locator('#app input').all()) {
            await each.focus();
            await each.blur();
          }
          assert.deepEqual(await state(), { dirty: false, valid: true, draft: booking });
        }
      });

      test('a date picker shows the stored day, and stores the one that is picked or typed', async () => {
        await open(FILLED);
        assert.equal(await input('arrival').inputValue(), '03/01/2027');
        await input('arrival').click();
        await page.locator(markup.day).getByText('15', { exact: true }).click();
        assert.equal((await draft()).arrival, '2027-03-15');
        await input('arrival').fill('12/31/2027');
        await input('arrival').press('Enter');
        assert.deepEqual(await state(), {
          dirty: true,
          valid: true,
          draft: { ...FILLED, arrival: '2027-12-31' },
        });
      });

      test('a number, a toggle and selects give values of their types, and can be emptied again', async () => {
        await open(EMPTY);
        await enter(input('discount'), '7.5');
        await page.locator(`#room ${markup.select}`).click();
        await choose('single');
        await page.locator(`#floors ${markup.select}`).click();
        await choose('3');
        await choose('1');
        const filled = { ...EMPTY, discount: 7.5, room: 'single', floors: [3, 1] };
        assert.deepEqual(await state(), { dirty: true, valid: true, draft: filled });

        await choose('3');
        await choose('1');
        await page.keyboard.press('Escape');
        await enter(input('discount'), '');
        await page.locator(`#room ${markup.select}`).hover();
        await page.locator(`#room ${markup.clear}`).click();
        assert.deepEqual(await state(), { dirty: false, valid: true, draft: EMPTY });
        await page.locator(`#breakfast ${markup.toggle}`).click();
        assert.equal((await draft()).breakfast, true);
      });

      test('a row takes its value and its error along', async () => {
        await open(FILLED);
        await press('Add guest');
        const rows = page.locator('.guest');
        await enter(rows.nth(2).locator('input'), '0');
        await press('Remove first guest');
        await rows.nth(1).getByText('must be at least 1').waitFor();
        assert.equal(await rows.nth(0).locator('input').inputValue(), '8');
        assert.deepEqual((await draft()).guests, [{ age: 8 }, { age: 0 }]);
      });

      test('radio buttons choose and switch the class of a union', async () => {
        await open(EMPTY);
        await enter(input('payer'), 'Acme Ltd');
        await page.getByText('Card', { exact: true }).click();
        await enter(input('last4'), '4242');
        assert.deepEqual((await draft()).payment, { kind: 'card', payer: 'Acme Ltd', last4: '4242' });
        await page.getByText('Invoice', { exact: true }).click();
        const payment = { kind: 'invoice', payer: 'Acme Ltd', days: 30 };
        assert.deepEqual(await state(), { dirty: true, valid: true, draft: { ...EMPTY, payment } });
      });

      test('a file is sent as FormData, and a reset empties its input', async () => {
        await open(FILLED);
        const file = { name: 'passport.txt', mimeType: 'text/plain', buffer: Buffer.from('scanned') };
        await input('passport').setInputFiles(file);
        await press('Reset');
        assert.deepEqual([await input('passport').inputValue(), (await state()).dirty], ['', false]);

        await input('passport').setInputFiles(file);
        await page.route('**/bookings', (route) => route.fulfill({ status: 204 }));
        const sending = page.waitForRequest('**/bookings');
        await press('Save');
        const request = await sending;
        const sent = await new Response(request.postData(), { headers: request.headers() }).formData();
        assert.equal(await (sent.get('passport') as File).text(), 'scanned');
        assert.deepEqual([sent.get('arrival'), sent.get('guests[1][age]')], ['2027-03-01', '8']);
      });
    });
  }
}
