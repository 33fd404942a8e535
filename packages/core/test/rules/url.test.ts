import { expect, test } from '@jest/globals';
import { check, url } from 'entt-models';

// The rule judges text. Nothing here is looked up or connected to.

const refusedBy = (rule: ReturnType<typeof url>, texts: string[]) =>
  texts.filter((text) => check(text, rule).length);
const on = (hosts: string) => hosts.split(' ').map((host) => `http://${host}/`);

const LOCAL = on(
  'localhost LOCALHOST. nas.lan. app.localhost intranet printer.local db.internal nas.lan tv.home.arpa user@localhost:80 ' +
    '0.1.2.3 10.1.2.3 127.0.0.1 0x7f.1 2130706433 100.64.0.1 100.127.0.1 169.254.1.1 172.16.0.1 172.31.0.1 ' +
    '192.168.1.1 224.0.0.1 255.255.255.255 [::1] [fe80::2001:1] [fc00::1] [::ffff:10.0.0.1] [2::1] [4000::1]',
);
const PUBLIC = on(
  'example.com example.com. a.local.example.com 10.example.com my-shop_1.c0m9 9.64.0.1 11.254.0.1 11.20.0.1 11.168.0.1 ' +
    '100.63.0.1 100.128.0.1 169.253.0.1 172.15.0.1 172.32.0.1 192.167.0.1 223.0.0.1 [2001:db8::1] [3fff::1] bücher.example',
);

test('takes http and https on public hosts', () => {
  const texts = [
    ...PUBLIC,
    'HTTPS://example.com',
    'https://u:p@example.com:8443/a?b#c',
    'http://example.com?a',
    'http://example.com#a',
  ];
  expect(refusedBy(url(), texts)).toEqual([]);
});

test('takes local hosts only on request', () => {
  expect(refusedBy(url(), LOCAL)).toEqual(LOCAL);
  expect(refusedBy(url({ allowLocal: true }), [...LOCAL, ...PUBLIC])).toEqual([]);
});

test('refuses what is no URL, and what parsers disagree on', () => {
  // prettier-ignore
  const texts = [
    '', 'javascript:void 0', 'javascript://example.com/%0aalert(1)', '//example.com', 'http:example.com', 'http://',
    'http:///example.com', 'http://example.com:99999', 'http://exa%mple.com', ' http://example.com', 'http://example.com/a b',
    'http://example.com\\@a.example', 'http://example.com/\0', 'ftp://example.com', '1http://example.com',
    ...on('a..com .a.com -a.com a.-b.com a-.com a.com- exa"mple.com localhost..'), 'data:text/plain,hi', `http://${'a'.repeat(1024)}.com`,
  ];
  expect(refusedBy(url({ allowLocal: true }), texts)).toEqual(texts);
});

test('schemes replace the default ones, and the message lists them', () => {
  const rule = url({ schemes: ['FTP', 'git+ssh', 's3'], allowLocal: true });
  expect(refusedBy(rule, ['ftp://example.com', 'git+ssh://git@example.com/a', 's3://bucket'])).toEqual([]);
  expect(check('https://example.com', rule)[0].message).toBe('must be a URL (ftp, git+ssh, s3)');
});

test('takes data URLs only on request', () => {
  const texts = [
    'data:,',
    'DATA:image/png;base64,AAAA',
    'https://example.com',
    'data:image/png',
    'metadata:a,b',
  ];
  expect(refusedBy(url({ allowDataUrl: true }), texts)).toEqual(['data:image/png', 'metadata:a,b']);
});
