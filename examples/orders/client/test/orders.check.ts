import assert from 'node:assert/strict';
import { after, afterEach, before, beforeEach, test } from 'node:test';
import type { Browser, Locator, Page, Route } from 'playwright-core';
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
  const response = await page.request.post('/api/orders', { data });
  assert.equal(response.status(), 201);
  return `/api/orders/${(await response.json()).id}`;
}

const read = async (path: string) => (await page.request.get(path)).json();
const alert = (text: string) => page.getByRole('alert').getByText(text).waitFor();
const editorClosed = () => page.locator('dialog').waitFor({ state: 'detached' });

/** The next request of that method reaches the server, and `reply` decides what the page hears of it. */
async function intercept(
  method: string,
  reply: (route: Route, deliver: () => Promise<void>) => Promise<void>,
) {
  let isDone = false;
  await page.route('**/api/orders**', async (route) => {
    if (isDone || route.request().method() !== method) return route.fallback();
    isDone = true;
    const response = await route.fetch();
    await reply(route, () => route.fulfill({ response }));
  });
}

async function saveAndLoseReply(method: string, name: string) {
  await intercept(method, (route) => route.abort());
  await button(name).click();
  await alert('It is not known whether');
  claimFailedRequest(/ERR_FAILED/);
}

async function fillNewOrder(reference: string) {
  await page.goto('/');
  await button('New order').click();
  await input('Reference').fill(reference);
  await input('Name').fill('Globex');
  await lineInput(1, 'Product').fill('Anchor');
  await lineInput(1, 'Price').fill('180');
}

test('shows that it is loading, and then that there are no orders', async () => {
  let release!: () => void;
  const released = new Promise<void>((resolve) => (release = resolve));
  await page.route(/\/api\/orders\??$/, (route) => released.then(() => route.continue()));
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
  await fillNewOrder('PO-3');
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
  assert.equal(await errorOf(input('File')), 'File must be a file of type PDF, PNG, or JPEG');
  await hasFocus(input('File'));
  await choose('scan.png', 'image/png', 1_000_001);
  assert.equal(await errorOf(input('File')), 'File must not be larger than 1 MB');
  assert.deepEqual(await accessibilityViolations(page), []);

  await choose('reçu.pdf', 'application/pdf', 2000);
  await button('Save changes').click();
  await alert('not saved yet');
  await input('Caption').press('Enter');
  await page.getByRole('status').getByText('reçu.pdf attached.').waitFor();
  assert.deepEqual([await input('File').inputValue(), await input('Caption').inputValue()], ['', '']);
  assert.equal(await page.locator('[aria-invalid]').count(), 0);
  assert.equal(await input('Notes').inputValue(), 'Ring first');
  assert.deepEqual(await accessibilityViolations(page), []);

  const listed = page.waitForResponse(/\/api\/orders\??$/);
  await button('Close').click();
  await (await listed).finished();
  await page.locator('[aria-busy=false]').waitFor();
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
  await page.route(/\/api\/orders\??$/, (route) => route.abort(), { times: 1 });
  await page.goto('/');
  await button('Try again').click();
  claimFailedRequest(/ERR_FAILED/);

  await page.route('**/api/orders/*', (route) => route.abort(), { times: 1 });
  await button('Edit PO-7').click();
  await lineInput(1, 'Quantity').fill('4');
  await button('Save changes').click();
  await alert('Your changes are still here');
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
  await input('Language').selectOption('Deutsch');
  assert.equal(await page.evaluate(overflows), false);
  await input('Sprache').selectOption('English');
  await button('Close').click();
  await page.getByLabel('Show').selectOption('Cancelled');
  await button('Clear filters').click();
  await page.getByText('Page 1 of 2').waitFor();
});

test("a stale tab's save keeps what another tab saved, and what was typed", async () => {
  const path = await seed('TABS-1');
  await page.goto('/');
  await button('Edit TABS-1').click();
  await lineInput(1, 'Quantity').fill('5');
  await input('Notes').fill('Ring first');

  const other = await browser.newPage({ baseURL: server.url, locale: 'en-US' });
  await other.goto('/');
  await other.getByRole('button', { name: 'Edit TABS-1' }).click();
  await other.getByLabel('Price').fill('30');
  await other.getByLabel('Notes').fill('Use the back door');
  await other.getByLabel('Email').clear();
  await other.getByRole('button', { name: 'Add line' }).click();
  await other.getByLabel('Product').last().fill('Shackle');
  await other.getByLabel('Price').last().fill('3');
  await other.getByRole('button', { name: 'Save changes' }).click();
  await other.getByText('Order TABS-1 saved.').waitFor();
  await other.close();
  const theirs = await read(path);

  await button('Save changes').click();
  await alert('saved in the meantime');
  claimFailedRequest(/status of 409/);
  assert.deepEqual(await read(path), theirs);
  assert.equal(await button('Undo').isDisabled(), true);
  assert.deepEqual(await accessibilityViolations(page), []);

  page.once('dialog', (question) => question.accept());
  await page.reload();
  await alert('You changed these too');
  assert.deepEqual(await page.getByRole('listitem').allInnerTexts(), ['Notes: Use the back door']);
  assert.equal(await input('Notes').inputValue(), 'Ring first');
  await input('Notes').fill('Ring first. Use the back door');
  await button('Save changes').click();
  await editorClosed();
  const { customer, notes, lines } = await read(path);
  assert.deepEqual([customer, notes], [{ name: 'Harbour Supplies' }, 'Ring first. Use the back door']);
  assert.deepEqual(lines, [
    { product: 'Rope', quantity: 5, unit_price: 3000 },
    { product: 'Shackle', quantity: 1, unit_price: 300 },
  ]);
});

test('a line that one side removed goes, unless the other changed it, and then the person is told', async () => {
  const line = (product: string, quantity = 1) => ({ product, quantity, unit_price: 100 });
  const path = await seed('TABS-2', { lines: ['A', 'B', 'C', 'D', 'E'].map((product) => line(product)) });
  await page.goto('/');
  await button('Edit TABS-2').click();
  await lineInput(1, 'Quantity').fill('2');
  await lineInput(3, 'Quantity').fill('3');
  await button('Remove line 4').click();
  await button('Remove line 4').click();
  await page.request.patch(path, { data: { lines: [line('C', 7), line('D', 8), line('E')] } });
  await button('Save changes').click();
  await alert('You changed these too');
  claimFailedRequest(/status of 409/);
  const clashes = await page.getByRole('listitem').allInnerTexts();
  assert.deepEqual(clashes, ['A: nothing', 'C: 7 × $1.00', 'D: 8 × $1.00']);
  await button('Save changes').click();
  await editorClosed();
  assert.deepEqual((await read(path)).lines, [line('A', 2), line('C', 3)]);
});

test('text typed during a save stays in the form, and goes to the same order', async () => {
  await fillNewOrder('SLOW-1');
  await intercept('POST', (_, deliver) => input('Notes').fill('Ring first').then(deliver));
  await button('Create order').click();
  await alert('not saved yet');
  await intercept('PATCH', (_, deliver) => input('Name').fill('Initech').then(deliver));
  const replied = page.waitForResponse((each) => each.request().method() === 'PATCH');
  await button('Save changes').click();
  await replied;
  await alert('not saved yet');
  await button('Save changes').click();
  await editorClosed();
  const { items } = await read('/api/orders?search=SLOW-1');
  assert.deepEqual([items.length, items[0].notes, items[0].customer.name], [1, 'Ring first', 'Initech']);
});

test('a caption typed during an upload stays', async () => {
  await seed('SLOW-2');
  await page.goto('/');
  await button('Edit SLOW-2').click();
  await input('File').setInputFiles({ name: 'a.pdf', mimeType: 'application/pdf', buffer: Buffer.alloc(9) });
  await input('Caption').fill('First');
  await intercept('POST', (_, deliver) => input('Caption').fill('Second').then(deliver));
  await button('Attach').click();
  await page.getByText('a.pdf attached.').waitFor();
  assert.equal(await input('Caption').inputValue(), 'Second');
});

test('Escape discards nothing unasked, however often it is pressed', async () => {
  await fillNewOrder('KEEP-1');
  page.on('dialog', (question) => question.dismiss());
  for (let count = 0; count < 5; count++) {
    await page.keyboard.press('Escape');
    await page.locator('dialog[open]').waitFor();
  }
  await button('Create order').click();
  await button('Edit KEEP-1').waitFor();
});

test('a reload asks, and brings the form back with text that is no value; a discarded form stays away', async () => {
  await fillNewOrder('KEEP-2');
  await lineInput(1, 'Quantity').fill('two');
  await button('Add line').click();
  const questions: string[] = [];
  page.on('dialog', (question) => (questions.push(question.type()), question.accept()));
  await page.reload();
  assert.equal(await input('Reference').inputValue(), 'KEEP-2');
  assert.equal(await lineInput(1, 'Quantity').inputValue(), 'two');
  assert.equal(await lineInput(2, 'Product').inputValue(), '');
  await button('Close').click();
  await editorClosed();
  await page.reload();
  await page.locator('[aria-busy=false]').waitFor();
  assert.deepEqual([questions, await page.locator('dialog').count()], [['beforeunload', 'confirm'], 0]);
});

test('a retry after a lost reply makes no second order, even under another reference', async () => {
  await fillNewOrder('LOST-1');
  await saveAndLoseReply('POST', 'Create order');
  await input('Reference').fill('LOST-2');
  await button('Create order').click();
  await editorClosed();
  claimFailedRequest(/status of 409/);
  const { items } = await read('/api/orders?search=LOST-');
  assert.deepEqual([items.length, items[0].reference], [1, 'LOST-2']);
});

test('a retry after a lost reply and a reload makes no second order', async () => {
  await fillNewOrder('GONE-1');
  await saveAndLoseReply('POST', 'Create order');
  page.once('dialog', (question) => question.accept());
  await page.reload();
  await button('Create order').click();
  await alert('saved in the meantime');
  claimFailedRequest(/status of 409/);
  assert.equal((await read('/api/orders?search=GONE-')).count, 1);
});

test('an edit whose reply was lost can be taken back', async () => {
  const path = await seed('UNDO-1');
  await page.goto('/');
  await button('Edit UNDO-1').click();
  await lineInput(1, 'Quantity').fill('9');
  await saveAndLoseReply('PATCH', 'Save changes');
  await button('Reset').click();
  await button('Save changes').click();
  await editorClosed();
  claimFailedRequest(/status of 409/);
  assert.equal((await read(path)).lines[0].quantity, 2);
});

test('does not take 27 for a year', async () => {
  await fillNewOrder('YEAR-1');
  await input('Delivery').pressSequentially('030127');
  await button('Create order').click();
  assert.equal(await errorOf(input('Delivery')), 'Delivery must be after December 31, 1999');
});

test('keeps the filters and the page in the URL, for Back, a reload and a link', async () => {
  for (let count = 1; count <= 21; count++) await seed(`LINK-${count}`, { status: 'placed' });
  const query = () => new URL(page.url()).search;
  await page.goto('/');
  await page.getByLabel('Search').pressSequentially(' link- ');
  await page.getByText('21 orders').waitFor();
  assert.equal(await page.getByLabel('Search').inputValue(), ' link- ');
  await page.getByLabel('Show').selectOption('Placed');
  await button('Older').click();
  assert.equal(query(), '?status=placed&search=link-&page=2');
  await page.reload();
  await button('Edit LINK-1').waitFor();

  await page.goBack();
  await page.getByText('Page 1 of 2').waitFor();
  await page.goBack();
  assert.deepEqual([query(), await page.getByLabel('Show').inputValue()], ['?search=link-', '']);
  await page.goBack();
  assert.deepEqual([query(), await page.getByLabel('Search').inputValue()], ['', '']);

  await page.goto('/?search=link-&page=999');
  await page.getByText('Page 2 of 2').waitFor();
  await page.goto('/?status=lost&page=x');
  await button('Edit LINK-21').waitFor();
});

test('switches to German with all that was typed, and stays so', async () => {
  await seed('LANG-1');
  await fillNewOrder('LANG-1');
  await lineInput(1, 'Price').fill('1,234.50');
  await button('Create order').click();
  assert.equal(await errorOf(input('Reference')), 'Reference is already used by another order');
  claimFailedRequest(/status of 400/);
  await lineInput(1, 'Quantity').fill('two');

  await input('Language').selectOption('Deutsch');
  assert.equal(await errorOf(input('Referenz')), 'Referenz gehört schon zu einer anderen Bestellung');
  assert.equal(await errorOf(input('Menge')), 'Menge muss eine ganze Zahl sein');
  assert.deepEqual(
    [await input('Menge').inputValue(), await input('Preis').inputValue()],
    ['two', '1234,50'],
  );
  assert.deepEqual([await page.getAttribute('html', 'lang'), await page.title()], ['de', 'Bestellungen']);
  assert.deepEqual(await accessibilityViolations(page), []);

  await input('Referenz').fill('LANG-2');
  await input('Menge').fill('2');
  await input('Preis').fill('1.000,5');
  await input('Lieferung').fill('2027-03-01');
  const request = page.waitForRequest((each) => each.method() === 'POST');
  await button('Bestellung anlegen').click();
  assert.equal((await request).headers()['accept-language'], 'de');
  await editorClosed();
  await page.reload();
  await button('LANG-2 ändern').waitFor();
  assert.deepEqual(await cellsOf('LANG-2'), ['Globex', 'Entwurf', '01.03.2027', '2.001,00\u00a0$', 'Ändern']);
  assert.deepEqual(await accessibilityViolations(page), []);
});

test('takes the examples that Swagger UI shows for a patch, in each media type', async () => {
  const path = await seed('DOCS-1');
  await page.goto('/api/docs');
  const operation = page.locator('.opblock-patch');
  await operation.getByRole('button').first().click();
  for (const type of ['application/json', 'application/json-patch+json', 'application/merge-patch+json']) {
    await operation.getByLabel('Request content type').selectOption(type);
    const hasText = type.includes('json-patch') ? '"op"' : '"reference"';
    const data = await operation.locator('.body-param__example', { hasText }).innerText();
    const response = await page.request.patch(path, { data, headers: { 'content-type': type } });
    assert.equal(response.status(), 200, await response.text());
  }
});
