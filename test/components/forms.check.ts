import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import type { Page } from 'playwright-core';
import { usePages } from './pages';

/** Where the libraries' markup differs. */
const LIBRARIES = {
  'Element Plus': {
    toggle: '.el-switch',
    select: '.el-select',
    clear: '.el-select__clear',
    day: 'td.available',
    option: '[role=option]',
  },
  Vuetify: {
    toggle: 'input',
    select: '.v-field',
    clear: '.v-field__clearable i',
    day: '.v-date-picker-month__day button',
    option: '[role=option]',
  },
  PrimeVue: {
    toggle: 'input',
    select: ':is(.p-select-dropdown, .p-multiselect-dropdown)',
    clear: '.p-select-clear-icon',
    day: '.p-datepicker-day',
    option: '[role=option]',
  },
  'Naive UI': {
    toggle: '.n-switch',
    select: '.n-base-selection',
    clear: '.n-base-clear__clear',
    day: '.n-date-panel-date',
    option: '.n-base-select-option',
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

const openPage = usePages(import.meta.dirname);
let page: Page;

const input = (id: string) => page.locator(`#${id} input`).first();
const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
const state = async () => JSON.parse(await page.locator('#state').innerText());
const draft = async () => (await state()).draft;

async function enter(field: ReturnType<typeof input>, text: string) {
  await field.fill(text);
  await field.blur();
}

for (const [library, markup] of Object.entries(LIBRARIES)) {
  for (const timezoneId of ['Pacific/Auckland', 'America/Los_Angeles']) {
    describe(`${library} in ${timezoneId}`, () => {
      const choose = (name: string) =>
        page.locator(`${markup.option}:visible`).getByText(name, { exact: true }).click();

      async function open(booking: object) {
        page = await openPage(`/?${new URLSearchParams({ library, booking: JSON.stringify(booking) })}`, {
          timezoneId,
        });
      }

      test('an untouched form is not dirty, even after a visit to each input', async () => {
        for (const booking of [EMPTY, FILLED]) {
          await open(booking);
          assert.deepEqual(await state(), { dirty: false, valid: true, draft: booking });
          assert.equal(
            await page.locator('#breakfast :is(input, [role=switch])').first().isChecked(),
            booking === FILLED,
          );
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

      test('a reset empties what was entered', async () => {
        await open(EMPTY);
        await enter(input('discount'), '7.5');
        await enter(input('payer'), 'Acme Ltd');
        await input('arrival').fill('12/31/2027');
        await input('arrival').press('Enter');
        await page.keyboard.press('Escape');
        await input('arrival').blur();
        assert.equal((await draft()).arrival, '2027-12-31');
        await press('Reset');
        for (const id of ['discount', 'payer', 'arrival']) assert.equal(await input(id).inputValue(), '', id);
        assert.deepEqual(await state(), { dirty: false, valid: true, draft: EMPTY });
      });

      test('a label leads to its control, which tells of its error', async () => {
        await open({ ...FILLED, guests: [{ age: 30 }] });
        const focused = page.locator('input:focus');
        for (const [label, control] of [
          ['Age', page.locator('.guest input')],
          ['Last digits', input('last4')],
        ] as const) {
          await page.getByText(label, { exact: true }).click();
          assert.equal(await control.and(focused).count(), 1, label);
          assert.notEqual(await control.getAttribute('aria-invalid'), 'true', label);
          await enter(control, '');
          assert.equal(await control.getAttribute('aria-invalid'), 'true', label);
          const described = await control.getAttribute('aria-describedby');
          assert.equal(await page.locator(`[id="${described}"]`).innerText(), 'is required', label);
        }
        await page.getByText('Arrival', { exact: true }).click();
        assert.equal(await input('arrival').and(focused).count(), 1);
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
