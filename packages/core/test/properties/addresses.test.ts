import { BlockList, isIP } from 'node:net';
import { describe, expect, test } from '@jest/globals';
import { fullFormats } from 'ajv-formats/dist/formats.js';
import fc from 'fast-check';
import { check, email, url, type Rule } from 'entt-models';
import { holds } from './cases';
import { mutated } from './damage';

// The rules judge text. Nothing here opens a connection or looks a name up.

const passes = (text: string, rule: Rule) => check(text, rule).length === 0;

function blockList(...subnets: string[]) {
  const list = new BlockList();
  for (const [address, bits] of subnets.map((subnet) => subnet.split('/'))) {
    list.addSubnet(address, +bits, isIP(address) === 4 ? 'ipv4' : 'ipv6');
  }
  return list;
}

// prettier-ignore
const local = blockList(
  '0.0.0.0/8', '10.0.0.0/8', '100.64.0.0/10', '127.0.0.0/8', '169.254.0.0/16', '172.16.0.0/12', '192.168.0.0/16',
  '224.0.0.0/3', '::/127', 'fc00::/7', 'fe80::/10', 'ff00::/8',
);

describe('url()', () => {
  test('accepts the web addresses that fast-check makes', () => {
    const urls = fc.webUrl({
      withQueryParameters: true,
      withFragments: true,
      authoritySettings: { withPort: true },
    });
    holds(urls, (text) => expect(passes(text, url({ allowLocal: true }))).toBe(URL.canParse(text)));
  });

  test('accepts nothing that the platform reads as another scheme or as a local host', () => {
    const seeds = fc.constantFrom(
      'https://example.com/a?b#c',
      'http://example.com@localhost/',
      'http://localhost#@example.com',
      'https://127.0.0.1:80/.example.com',
      'http://[::1]/example.com',
      'http://[::ffff:10.0.0.1]',
      'http://0x7f.1/',
      'javascript://example.com/%0a',
    );
    holds(mutated(seeds, ':/\\@#?.%[]019afx \t\n\0。①\u00ad'), (text) => {
      if (!passes(text, url())) return;
      const { protocol, hostname } = new URL(text);
      const host = hostname.replace(/^\[|\]$|\.+$/g, '');
      expect(protocol).toMatch(/^https?:$/);
      if (isIP(host)) expect(local.check(host, isIP(host) === 4 ? 'ipv4' : 'ipv6')).toBe(false);
      else expect(host).toMatch(/\.(?!localhost$)[^.]*$/);
    });
  });

  test('tells local from public in every spelling of an IPv4 address', () => {
    const first = fc.oneof(fc.nat(255), fc.constantFrom(10, 100, 127, 169, 172, 192));
    const second = fc.oneof(fc.nat(255), fc.constantFrom(15, 16, 31, 32, 63, 64, 127, 128, 168, 254));
    holds(fc.tuple(first, second, fc.nat(255), fc.nat(255)), (bytes) => {
      const whole = bytes.reduce((sum, byte) => sum * 256 + byte);
      const octal = bytes.map((byte) => `0${byte.toString(8)}`).join('.');
      for (const host of [bytes.join('.'), `${bytes.join('.')}.`, whole, `0x${whole.toString(16)}`, octal]) {
        expect(passes(`http://${host}/`, url())).toBe(!local.check(bytes.join('.')));
      }
    });
  });
});

describe('email()', () => {
  test('accepts the addresses that fast-check makes, up to 254 characters', () => {
    holds(fc.emailAddress(), (text) => expect(passes(text, email())).toBe(text.length <= 254));
  });

  test('agrees with ajv-formats on mistyped addresses', () => {
    const seeds = fc.constantFrom('sales@example.com', 'a.b+c@mail-1.example.org', 'a@b.c');
    holds(mutated(seeds, '@.-_+"\\ \n,<>()[]aZ0é\u212a'), (text) => {
      expect(passes(text, email())).toBe((fullFormats.email as RegExp).test(text));
    });
  });
});
