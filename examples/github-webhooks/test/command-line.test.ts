import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { damage } from '../src/damage.ts';
import { samples } from '../src/samples.ts';

const root = fileURLToPath(new URL('../../..', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'github-webhooks-'));
afterAll(() => rmSync(folder, { recursive: true }));

const first = (event): any => samples.find(({ name }) => name === event)!.payload;

/** Writes the files, then runs the real `npm start` on them, from their folder. */
function start(files = {}, args = Object.keys(files)) {
  for (const [name, content] of Object.entries<any>(files)) writeFileSync(join(folder, name), content);
  const { status, stdout, stderr } = spawnSync(
    'npm',
    ['start', '--silent', '--prefix', root, '--', ...args],
    {
      cwd: folder,
      encoding: 'utf8',
      // On Windows npm is a batch file.
      shell: process.platform === 'win32',
    },
  );
  return { status, stdout, stderr };
}

test('with no file, it sums up the samples and shows an error', () => {
  const { status, stdout, stderr } = start();
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  expect(stdout).toContain('Parsed 65 payloads');
  expect(stdout).toMatch(/29 issues .*\n +29 pull_request .*\n +7 push /);
  expect(stdout).toMatch(/1557933565 +-> +2019-05-15T15:19:25.000Z/);
  expect(stdout).toContain('Invalid IssuesEvent (4 issues)');
});

test('it recognises each kind of event', () => {
  const { status, stdout } = start({
    'a.json': JSON.stringify(first('issues')),
    'b.json': JSON.stringify(first('pull_request')),
    'c.json': JSON.stringify(first('push')),
  });
  expect(status).toBe(0);
  expect(stdout).toMatch(/^issue #1 .*\npull request #2 .*\npush to refs\/.*\n$/);
});

test('it reads UTF-8 and UTF-16, with or without a byte-order mark', () => {
  const payload = first('issues');
  const text = JSON.stringify({ ...payload, issue: { ...payload.issue, title: 'Größe 🐛' } });
  const { status, stdout } = start({
    'utf8.json': text,
    'utf8-mark.json': `\uFEFF${text}`,
    'utf16le.json': Buffer.from(text, 'utf16le'),
    'utf16le-mark.json': Buffer.from(`\uFEFF${text}`, 'utf16le'),
    'utf16be-mark.json': Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  });
  expect(status).toBe(0);
  expect(stdout.match(/"Größe 🐛"/g)).toHaveLength(5);
});

test.each([
  ['a missing file', 'missing.json', undefined, /no such file/],
  ['a folder', '.', undefined, /directory/],
  ['broken JSON', 'broken.json', '{\n  "issue":\n  oops\n}', /JSON/],
  ['an empty file', 'empty.json', '', /JSON/],
  ['bytes that are not text', 'binary.json', Buffer.from([0x7b, 0xff, 0xc0, 0x7d]), /UTF|Unicode/],
  ['JSON of another kind', 'other.json', '[1, 2]', /not a webhook payload/],
])('%s gives a one-line error and status 1', (_case, name, content, cause) => {
  const { status, stdout, stderr } = start(content === undefined ? {} : { [name]: content }, [name]);
  expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
  expect(stderr.trimEnd().split('\n')).toEqual([expect.stringMatching(cause)]);
  expect(stderr.startsWith(`${name}: `)).toBe(true);
});

test('an invalid payload has its faults listed by wire name', () => {
  const { status, stderr } = start({ 'damaged.json': JSON.stringify(damage(first('issues'))) });
  expect(status).toBe(1);
  expect(stderr).toContain('damaged.json: Invalid IssuesEvent (4 issues)');
  expect(stderr).toContain('issue.created_at: ');
  expect(stderr).toContain('issue.labels[0].id: ');
});
