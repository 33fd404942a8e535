import assert from 'node:assert/strict';
import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { createServer } from 'vite';
import { launchChromium, watchForTrouble } from '../../examples/orders/client/test/harness';
import { scratchFolder } from '../../scripts/shared/workspace';
import config from './vite.config';

/** The store does not import the model, so its instance outlives a reload of the model's file. */
const FILES = {
  'index.html': `<link rel="icon" href="data:,"><div id="app"></div>
    <script type="module">
      import { createApp } from 'vue';
      import App from './App.vue';
      createApp(App).mount('#app');
    </script>`,
  'models.js': `import { defineModel } from 'entt-models';
    export const Invoice = defineModel('Invoice', { total: Number });`,
  'store.js': 'export const store = {};',
  'App.vue': `<script setup>
      import Total from './Total.vue';
      import { Invoice } from './models.js';
      import { store } from './store.js';
      store.invoice ??= Invoice.create({ total: 5 });
    </script>
    <template><Total :invoice="store.invoice" /></template>`,
  'Total.vue': `<script setup>
      import { modelProp, useModelForm } from 'entt-models/vue';
      import { Invoice } from './models.js';
      const props = defineProps({ invoice: modelProp(Invoice) });
      const form = useModelForm(Invoice, props.invoice);
    </script>
    <template>{{ Invoice.edition ?? 'first' }} total: {{ form.draft.total }}</template>`,
};

test("after a hot reload of a model's file, the warning about an older instance says why", async (t) => {
  const root = scratchFolder();
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(root, name), text);
  const server = await createServer({
    ...config,
    root,
    configFile: false,
    cacheDir: join(root, '.vite'),
    logLevel: 'warn',
    optimizeDeps: { noDiscovery: true },
    server: { host: '127.0.0.1', port: 0 },
  });
  t.after(() => server.close());
  await server.listen();
  const browser = await launchChromium();
  t.after(() => browser.close());
  const page = await browser.newPage();
  const trouble = await watchForTrouble(page);
  await page.goto(server.resolvedUrls!.local[0]);
  await page.getByText('first total: 5').waitFor();
  assert.equal(trouble.length, 0, trouble.join('\n'));

  appendFileSync(join(root, 'models.js'), `Invoice.edition = 'second';`);
  await page.getByText('second total: 5').waitFor();
  assert.match(trouble[0], /another class named Invoice.*hot reload/);
  assert.doesNotMatch(trouble.join(), /got Object/);
});
