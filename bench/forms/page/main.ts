// Mounts one contender's page, types into it, and checks what it shows.
import { createApp, type Component } from 'vue';
import type { Measurement, Task } from '../contract.ts';
import { columns, renders, type Line, type Page } from './invoice.ts';

const pages = import.meta.glob<Component>('./*/InvoicePage.vue', { import: 'default' });

function check(holds: boolean, what: string): void {
  if (!holds) throw new Error(`It does not ${what}.`);
}

/** Lets Vue flush, and a validation that goes through promises end. A new task would cost more than a keystroke. */
async function flush(): Promise<void> {
  for (let turn = 0; turn < 50; turn++) await undefined;
}

const nextTask = (): Promise<void> => new Promise((resolve) => setTimeout(resolve));

function cellAt(row: number, column: keyof Line) {
  const cell = document.querySelector('tbody')!.rows[row].cells[columns.indexOf(column)];
  const input = cell.querySelector('input')!;
  const message = cell.querySelector('p')!;
  return {
    input,
    showsError: (): boolean => message.textContent !== '',
    type(text: string): Promise<void> {
      input.value = text;
      input.dispatchEvent(new InputEvent('input', { bubbles: true }));
      return flush();
    },
  };
}

/** Presses keys for the given time, and at least four. What a contender puts off to a task is counted too. */
async function timeKeystrokes(
  press: (count: number) => Promise<void>,
  milliseconds: number,
): Promise<Omit<Measurement, 'mount'>> {
  renders.count = 0;
  let count = 0;
  const start = performance.now();
  // In pairs, so that each run starts from the same text.
  while (count < 4 || count % 2 === 1 || performance.now() - start < milliseconds) await press(count++);
  await nextTask();
  return { keystroke: (performance.now() - start) / count, rowsRendered: renders.count / count };
}

/** Every rule must show its error and disable the button, and the initial text must leave nothing to save. */
async function checkRules(row: number): Promise<void> {
  const button = document.querySelector('button')!;
  check(!button.disabled, 'enable the button after an edit');
  const badTexts = { description: ['', 'x'.repeat(81)], quantity: ['', '0', '1.5'], price: ['x', '-1'] };
  for (const column of columns) {
    const cell = cellAt(row, column);
    const good = cell.input.value;
    for (const text of badTexts[column]) {
      await cell.type(text);
      cell.input.dispatchEvent(new FocusEvent('blur'));
      await flush();
      check(cell.showsError() && cell.input.ariaInvalid === 'true', `show that "${text}" is no ${column}`);
      check(button.disabled, `disable the button when the ${column} is "${text}"`);
    }
    await cell.type(good);
    check(!cell.showsError() && !button.disabled, `take a corrected ${column}`);
  }
  await cellAt(row, 'quantity').type('1');
  check(button.disabled, 'disable the button when the edit is taken back');
}

window.measure = async ({ contender, rows, refused, milliseconds }: Task): Promise<Measurement> => {
  const component = await pages[`./${contender}/InvoicePage.vue`]();
  const lines = Array.from({ length: rows }, (_, index): Line => ({
    description: refused && index % 10 === 9 ? '' : `Item ${index}`,
    quantity: 1,
    price: index + 0.5,
  }));
  let sent = false;

  const start = performance.now();
  // Vue's type for a mounted component does not know what it exposes.
  const page = createApp(component, { lines, send: () => (sent = true) }).mount('#app') as unknown as Page;
  await nextTask();
  const mount = performance.now() - start;
  check(document.querySelectorAll('input[id][name]').length === rows * 3, 'show every input');

  if (refused) {
    document.querySelector('form')!.dispatchEvent(new SubmitEvent('submit', { cancelable: true }));
    await new Promise((resolve) => setTimeout(resolve, 50));
    const shown = [...document.querySelectorAll('p')].filter(({ textContent }) => textContent).length;
    check(!sent && shown === Math.floor(rows / 10), 'refuse the submit and show each error');
  }

  const row = Math.floor(rows / 20) * 10;
  const cell = cellAt(row, 'quantity');
  const quantities = refused ? [0, 2] : [23, 2];
  async function press(count: number): Promise<void> {
    const quantity = quantities[count % 2];
    await cell.type(String(quantity));
    check(page.lineAt(row).quantity === quantity, 'take the text');
    check(cell.showsError() === (quantity === 0), 'make the error follow the keystroke');
  }
  await timeKeystrokes(press, milliseconds);
  const typing = await timeKeystrokes(press, milliseconds);

  if (!refused && contender !== 'plain') await checkRules(row);
  return { mount, ...typing };
};
