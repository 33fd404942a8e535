import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import type { AxeResults } from 'axe-core';
import { chromium, type Browser, type Page } from 'playwright-core';

const require = createRequire(import.meta.url);

/** The real server, with an empty database, on a free port. */
export async function startServer(): Promise<{ url: string; stop(): void }> {
  const cwd = fileURLToPath(new URL('../../server', import.meta.url));
  const { DATA_DIR, ...env } = process.env;
  const server = spawn(process.execPath, ['--import', 'tsx', 'src/main.ts'], {
    cwd,
    env: { ...env, PORT: '0' },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  for await (const line of createInterface(server.stdout)) {
    const url = /listening on (http:\S+)/.exec(line)?.[1];
    if (url) return { url, stop: () => server.kill() };
  }
  throw new Error('The orders server ended before it was listening');
}

export function launchChromium(): Promise<Browser> {
  const folders = (process.env.PATH ?? '').split(delimiter);
  // The headless shell is the same engine without the browser around it, and opens a page much sooner.
  const executablePath = ['chromium-headless-shell', 'chromium', 'chromium-browser', 'google-chrome']
    .flatMap((name) => folders.map((folder) => join(folder, name)))
    .find((path) => existsSync(path));
  if (!executablePath) throw new Error('The browser test needs chromium on PATH (apt-get install chromium)');
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
}

/** Collects all that should never happen on a page: console errors and warnings, exceptions, CSP violations. */
export async function watchForTrouble(page: Page): Promise<string[]> {
  const trouble: string[] = [];
  page.on('pageerror', (error) => trouble.push(`exception: ${error.message}`));
  page.on('console', (message) => {
    if (/error|warning/.test(message.type())) trouble.push(`console: ${message.text()}`);
  });
  await page.exposeFunction('reportViolation', (directive: string) => trouble.push(`CSP: ${directive}`));
  await page.addInitScript(
    `addEventListener('securitypolicyviolation', (event) => reportViolation(event.effectiveDirective))`,
  );
  return trouble;
}

/** What axe finds wrong with the page as it is now. It is loaded as a script of the page's own origin. */
export async function accessibilityViolations(page: Page): Promise<string[]> {
  await page.route('**/axe.js', (route) => route.fulfill({ path: require.resolve('axe-core/axe.min.js') }));
  await page.addScriptTag({ url: '/axe.js' });
  const { violations } = await page.evaluate<AxeResults>('axe.run()');
  return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}
