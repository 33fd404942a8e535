import { fileURLToPath } from 'node:url';
import { createApp } from './app';

const { PORT = '3000', DATA_DIR, STAFF_TOKEN } = process.env;
if (!/^\d+$/.test(PORT) || Number(PORT) > 65535) {
  console.error('PORT must be a number from 0 to 65535');
  process.exit(1);
}

const app = await createApp({
  dataDir: DATA_DIR,
  staffToken: STAFF_TOKEN,
  clientDir: fileURLToPath(new URL('../../client/dist', import.meta.url)),
});
app.enableShutdownHooks();
await app.listen(Number(PORT), '127.0.0.1');
console.log(`Orders API listening on ${await app.getUrl()}`);
