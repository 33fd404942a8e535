import assert from 'node:assert/strict';
import { after, afterEach, before, beforeEach, test } from 'node:test';
import type { Browser, Locator, Page } from 'playwright-core';
import { accessibilityViolations, launchChromium, startServer, watchForTrouble } from './harness';

let server: Awaited<ReturnType<typeof startServer>>;
let browser: Browser;
let page: Page;
let trouble: string[];

before(async () => {
  server = await startServer();
  browser = await launchChromium();
});

after(async () => {
  server?.stop();
  await browser?.close();
});

beforeEach(async () => {
  // West of Greenwich, where a calendar day that is read as local time slips to the day before.
  page = await browser.newPage({ baseURL: server.url, timezoneId: 'America/Chicago', locale: 'en-US' });
  trouble = await watchForTrouble(page);
});

afterEach(async () => {
  await page.close();
  assert.deepEqual(trouble, []);
});

const button = (name: string) => page.getByRole('button', { name, exact: true });
const input = (label: string) => page.getByRole('dialog').getByLabel(label);
const lineInput = (line: number, label: string) =>
  page.getByRole('group', { name: `Line ${line}` }).getByLabel(label);
const cellsOf = (reference: string) =>
  page.getByRole('row', { name: reference }).getByRole('cell').allInnerTexts();
const hasFocus = (element: Locator) => element.and(page.locator(':focus')).waitFor();

/** The text that a screen reader gives for an invalid input. */
async function errorOf(element: Locator) {
  const id = await element.and(page.locator('[aria-invalid=true]')).getAttribute('aria-describedby');
  return page.locator(`[id="${id}"]`).innerText();
}

/** Chromium itself logs each request that fails. A test that causes one claims that line, and no other. */
function claimFailedRequest(reason: RegExp) {
  assert.match(trouble.shift() ?? '', new RegExp(`^console: Failed to load resource: .*${reason.source}`));
}

async function seed(reference: string, rest = {}) {
  const customer = { name: 'Harbour Supplies', email: 'purchasing@example.com' };
  const data = { reference, customer, lines: [{ product: 'Rope', quantity: 2, unit_price: 2450 }], ...rest };
  assert.equal((await page.request.post('/api/orders', { data })).status(), 201);
}

test('shows that it is loading, and then that there are no orders', async () => {
  let release!: () => void;
  const released = new Promise<void>((resolve) => (release = resolve));
  await page.route('**/api/orders?*', (route) => released.then(() => route.continue()));
  await page.goto('/');
  await page.getByText('Loading orders…').waitFor();
  release();
  await page.getByText('No orders yet').waitFor();
  assert.deepEqual(await accessibilityViolations(page), []);
});

test("is served under script-src 'self', and a violation would be noticed", async () => {
  const response = await page.goto('/');
  assert.match(response!.headers()['content-security-policy'], /script-src 'self'(;|$)/);
  await page.getByText('No orders yet').waitFor();
  assert.deepEqual(trouble.slice(), []);
  await page.evaluate(`new Promise((resolve) => {
    addEventListener('securitypolicyviolation', () => reportViolation('seen').then(() => resolve()));
    document.head.append(Object.assign(document.createElement('script'), { text: 'void 0' }));
  })`);
  assert.ok(trouble.splice(0).includes('CSP: script-src-elem'));
});

test('creates an order with the keyboard alone', async () => {
  await page.goto('/');
  const { keyboard } = page;
  await page.getByText('No orders yet').waitFor();
  await keyboard.press('Tab');
  await keyboard.press('Enter');
  await hasFocus(input('Reference'));
  // The date input has four stops: month, day, year and its calendar.
  const keys = 'PO-1 Tab p Tab 03012027 Tab Tab Acme Tab Tab Rope Tab 2 Tab 24.5 Tab Enter';
  for (const key of keys.split(' '))
    await (/^(Tab|Enter)$/.test(key) ? keyboard.press(key) : keyboard.type(key));
  await hasFocus(lineInput(2, 'Product'));
  for (const key of ['Shackle', '3', '0.10']) {
    await keyboard.type(key);
    if (key !== '0.10') await keyboard.press('Tab');
  }
  assert.equal(await lineInput(2, 'Price').inputValue(), '0.10');
  await keyboard.press('Enter');

  await page.getByRole('status').getByText('Order PO-1 created.').waitFor();
  await button('Edit PO-1').waitFor();
  assert.deepEqual(await cellsOf('PO-1'), ['Acme', 'Placed', 'Mar 1, 2027', '$49.30', 'Edit']);
  await hasFocus(button('New order'));
  assert.deepEqual(await accessibilityViolations(page), []);
});

test('shows client errors on their fields after blur or submit, and sends nothing', async () => {
  const methods: string[] = [];
  page.on('request', (request) => methods.push(request.method()));
  await page.goto('/');
  await button('New order').click();
  await input('Reference').fill('PO-2');
  await input('Email').fill('purchasing@');
  assert.equal(await page.locator('[aria-invalid]').count(), 0);
  await lineInput(1, 'Quantity').fill('0');
  assert.match(await errorOf(input('Email')), /^Email must be .*mail/);
  await lineInput(1, 'Price').fill('1,50');

  await button('Create order').click();
  await hasFocus(input('Name'));
  assert.equal(await errorOf(input('Name')), 'Name is required');
  assert.equal(await errorOf(lineInput(1, 'Quantity')), 'Quantity must be at least 1');
  assert.equal(await errorOf(lineInput(1, 'Price')), 'Price must be like 24.50');
  assert.equal(await input('Reference').getAttribute('aria-invalid'), null);
  assert.ok(!methods.includes('POST'));
  assert.deepEqual(await accessibilityViolations(page), []);
});

test("shows the server's error on its field until the value changes", async () => {
  await seed('PO-3');
  await page.goto('/');
  await button('New order').click();
  await input('Reference').fill('PO-3');
  await input('Name').fill('Globex');
  await lineInput(1, 'Product').fill('Anchor');
  await lineInput(1, 'Price').fill('180');
  await button('Create order').click();
  assert.equal(await errorOf(input('Reference')), 'Reference is already used by another order');
  assert.equal(await page.locator('[aria-invalid]').count(), 1);
  await hasFocus(input('Reference'));
  claimFailedRequest(/status of 400/);

  await input('Reference').fill('PO-4');
  await page.locator('[aria-invalid]').waitFor({ state: 'detached' });
  await button('Create order').click();
  await button('Edit PO-4').waitFor();
});

test('edits an order, sends only the changes, and shows a script tag as text', async () => {
  const name = '<script>alert(1)</script>';
  await seed('PO-5', { deliver_on: '2027-03-01' });
  await page.goto('/');
  await button('Edit PO-5').click();
  assert.equal(await lineInput(1, 'Price').inputValue(), '24.50');
  await input('Name').fill(name);
  await input('Email').clear();
  await input('Status').selectOption('Shipped');
  const request = page.waitForRequest((each) => each.method() === 'PATCH');
  await button('Save changes').click();
  assert.deepEqual((await request).postDataJSON(), { customer: { name, email: null }, status: 'shipped' });
  await page.getByRole('cell', { name }).waitFor();
  await hasFocus(button('Edit PO-5'));

  await page.reload();
  await button('Edit PO-5').waitFor();
  assert.deepEqual(await cellsOf('PO-5'), [name, 'Shipped', 'Mar 1, 2027', '$49.00', 'Edit']);
  assert.equal(await page.locator('#app script').count(), 0);
});

test('does not take half a date for none', async () => {
  await seed('PO-8');
  await page.goto('/');
  await button('Edit PO-8').click();
  await input('Delivery').pressSequentially('03');
  await page.keyboard.press('Enter');
  assert.equal(await errorOf(input('Delivery')), 'Delivery must be a valid date');
  await page.keyboard.type('012027');
  await page.keyboard.press('Enter');
  await page.getByRole('row', { name: 'PO-8' }).getByText('Mar 1, 2027').waitFor();

  await button('Edit PO-8').click();
  await input('Delivery').press('Backspace');
  await button('Save changes').click();
  assert.equal(await errorOf(input('Delivery')), 'Delivery must be a valid date');
  await hasFocus(input('Delivery'));
  for (const key of ['ArrowRight', 'Backspace', 'ArrowRight', 'Backspace', 'Enter'])
    await page.keyboard.press(key);
  await page.getByRole('row', { name: 'PO-8' }).getByText('Not scheduled').waitFor();
});

test('switches the kind of payment, keeps the payer, and stores the result', async () => {
  await seed('PO-9', { payment: { kind: 'card', last4: '4242', payer: 'Head office' } });
  await page.goto('/');
  await button('Edit PO-9').click();
  await input('Method').selectOption('Invoice');
  await input('Days to pay').fill('14');
  assert.deepEqual(await accessibilityViolations(page), []);
  const response = page.waitForResponse((each) => each.request().method() === 'PATCH');
  await button('Save changes').click();
  const { id } = await (await response).json();
  const stored = async () => (await (await page.request.get(`/api/orders/${id}`)).json()).payment;
  assert.deepEqual(await stored(), { kind: 'invoice', days: 14, payer: 'Head office' });

  await page.getByRole('dialog').waitFor({ state: 'detached' });
  await page.reload();
  await button('Edit PO-9').click();
  await input('Method').selectOption('Not agreed yet');
  await button('Save changes').click();
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  assert.equal(await stored(), undefined);
});

test('attaches a file, says at the field what is wrong with one, and keeps the edits to the order', async () => {
  const choose = (name: string, mimeType: string, size: number) =>
    input('File').setInputFiles({ name, mimeType, buffer: Buffer.alloc(size) });
  await seed('PO-11');
  await page.goto('/');
  await button('Edit PO-11').click();
  await input('Notes').fill('Ring first');
  await input('Caption').fill('Delivery note');
  await choose('note.txt', 'text/plain', 10);
  await button('Attach').click();
  assert.equal(await errorOf(input('File')), 'File must be a PDF, PNG or JPEG');
  await hasFocus(input('File'));
  await choose('scan.png', 'image/png', 1_000_001);
  assert.equal(await errorOf(input('File')), 'File must be at most 1 MB');
  assert.deepEqual(await accessibilityViolations(page), []);

  await choose('reçu.pdf', 'application/pdf', 2000);
  page.once('dialog', (question) => question.dismiss());
  await button('Save changes').click();
  await input('Caption').press('Enter');
  await page.getByRole('status').getByText('reçu.pdf attached.').waitFor();
  assert.deepEqual([await input('File').inputValue(), await input('Caption').inputValue()], ['', '']);
  assert.equal(await page.locator('[aria-invalid]').count(), 0);
  assert.equal(await input('Notes').inputValue(), 'Ring first');
  assert.deepEqual(await accessibilityViolations(page), []);

  await button('Reset').click();
  await button('Close').click();
  await button('Edit PO-11').click();
  assert.equal(await page.getByRole('listitem').innerText(), 'reçu.pdf · Delivery note · 2 kB');
  const download = page.waitForEvent('download');
  await page.getByRole('link', { name: 'reçu.pdf' }).click();
  assert.equal((await download).suggestedFilename(), 'reçu.pdf');
});

test('undoes and redoes text, rows and the kind of payment', async () => {
  await seed('PO-10', { payment: { kind: 'card', last4: '4242' } });
  await page.goto('/');
  await button('Edit PO-10').click();
  assert.equal(await button('Undo').isDisabled(), true);
  await lineInput(1, 'Price').fill('30');
  await button('Add line').click();
  await button('Remove line 1').click();
  await input('Method').selectOption('Invoice');
  for (let step = 0; step < 4; step++) await button('Undo').click();
  assert.equal(await input('Card ending').inputValue(), '4242');
  assert.equal(await lineInput(1, 'Price').inputValue(), '24.50');
  assert.deepEqual([await button('Undo').isDisabled(), await button('Reset').isDisabled()], [true, true]);
  await button('Redo').click();
  await page.getByRole('dialog').getByText('$60.00').waitFor();
});

test('resets edits, and asks before it discards them', async () => {
  await seed('PO-6');
  await page.goto('/');
  await button('Edit PO-6').click();
  await button('Add line').click();
  await button('Remove line 1').click();
  await button('Reset').click();
  assert.equal(await lineInput(1, 'Product').inputValue(), 'Rope');

  await input('Name').fill('Initech');
  page.once('dialog', (question) => question.dismiss());
  await button('Close').click();
  assert.equal(await input('Name').inputValue(), 'Initech');
  page.once('dialog', (question) => question.accept());
  await page.keyboard.press('Escape');
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  assert.match((await cellsOf('PO-6'))[0], /^Harbour Supplies/);
});

test('says so when the server cannot be reached, and loses nothing', async () => {
  await seed('PO-7');
  await page.route('**/api/orders?*', (route) => route.abort(), { times: 1 });
  await page.goto('/');
  await button('Try again').click();
  claimFailedRequest(/ERR_FAILED/);

  await page.route('**/api/orders/*', (route) => route.abort(), { times: 1 });
  await button('Edit PO-7').click();
  await lineInput(1, 'Quantity').fill('4');
  await button('Save changes').click();
  await page.getByRole('alert').getByText('could not be saved').waitFor();
  claimFailedRequest(/ERR_FAILED/);
  await button('Save changes').click();
  await page.getByRole('row', { name: 'PO-7' }).getByText('$98.00').waitFor();
});

test('pages and filters, on a narrow screen', async () => {
  for (let count = 1; count <= 21; count++) await seed(`BULK-${count}`);
  await page.setViewportSize({ width: 320, height: 640 });
  await page.goto('/');
  await page.getByLabel('Search').fill('bulk');
  await page.getByText('21 orders').waitFor();
  await button('Older').click();
  await button('Edit BULK-1').click();
  const overflows = `[document.documentElement, document.querySelector('.fields'), document.querySelector('dialog')]
    .some((element) => element.scrollWidth > element.clientWidth)`;
  assert.equal(await page.evaluate(overflows), false);
  await button('Close').click();
  await page.getByLabel('Show').selectOption('Cancelled');
  await button('Clear filters').click();
  await page.getByText('Page 1 of 2').waitFor();
});
