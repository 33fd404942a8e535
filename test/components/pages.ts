import assert from 'node:assert/strict';
import { after, afterEach, before } from 'node:test';
import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { preview, type PreviewServer } from 'vite';
import { launchChromium, watchForTrouble } from '../../examples/orders/client/test/harness';

/** Serves a folder's build, and gives a function that opens a page of it. A warning on a page fails its test. */
export function usePages(root: string) {
  let server: PreviewServer;
  let browser: Browser;
  const opened: { page: Page; trouble: string[] }[] = [];

  before(async () => {
    server = await preview({ root, preview: { host: '127.0.0.1', port: 0 } });
    browser = await launchChromium();
  });

  afterEach(async () => {
    const pages = opened.splice(0);
    for (const { page } of pages) await page.close();
    assert.deepEqual(
      pages.flatMap(({ trouble }) => trouble),
      [],
    );
  });

  after(async () => {
    await browser?.close();
    await server?.close();
  });

  return async (path: string, options?: BrowserContextOptions): Promise<Page> => {
    const baseURL = server.resolvedUrls!.local[0];
    const page = await browser.newPage({
      baseURL,
      locale: 'en-US',
      viewport: { width: 900, height: 1400 },
      ...options,
    });
    opened.push({ page, trouble: await watchForTrouble(page) });
    page.setDefaultTimeout(60_000);
    await page.goto(path);
    return page;
  };
}
