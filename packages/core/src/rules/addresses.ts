import { misuse } from '../issues/errors';
import type { Rule } from './rule';
import { assertRuleOptions, isText, type RuleOptions, simpleRule } from './simple';

interface EmailOptions extends RuleOptions {
  /** Also accept the letters of other scripts, before and after the `@`, as RFC 6531 does. */
  international?: boolean;
}

/** No two branches can match the same text, so it does not backtrack far. */
const EMAIL =
  /^[\w!#$%&'*+/=?^`{|}~-]+(?:\.[\w!#$%&'*+/=?^`{|}~-]+)*@[a-z\d]+(?:-+[a-z\d]+)*(?:\.[a-z\d]+(?:-+[a-z\d]+)*)+$/i;
const LONGEST_EMAIL = 254;

/**
 * The text with an ASCII character for each byte of what RFC 6531 adds: letters anywhere, and any other visible
 * character in the name alone. Spaces and invisible characters stay, and so are refused.
 */
function asAscii(text: string): string {
  return text.replace(/[^\p{ASCII}\p{C}\p{Z}]/gu, (character) =>
    (/[\p{L}\p{M}\p{Nd}]/u.test(character) ? 'a' : '_').repeat(new TextEncoder().encode(character).length),
  );
}

function isAddress(value: unknown): value is string {
  return isText(value) && value.length <= LONGEST_EMAIL && EMAIL.test(value);
}

function isInternational(value: unknown): boolean {
  return isText(value) && value.length <= LONGEST_EMAIL && isAddress(asAscii(value));
}

/** An e-mail address whose domain has a dot. By default it is ASCII. */
export function email(options?: EmailOptions): Rule<string> {
  assertRuleOptions(options, /^(code|message|international)$/);
  const { international, ...wording } = options ?? {};
  return simpleRule(
    {
      code: 'invalidEmail',
      message: 'must be an e-mail address',
      test: international ? isInternational : isAddress,
      judges: isText,
      keywords: { string: { format: international ? 'idn-email' : 'email', maxLength: LONGEST_EMAIL } },
    },
    wording,
  );
}

interface IpOptions extends RuleOptions {
  /** Default: either. */
  version?: 4 | 6;
}

/** Eight groups of four digits, of which the last two are written as IPv4. */
const LONGEST_IP = 45;

/** A leading zero is refused, because some programs read the number as octal. */
function isV4(text: string): boolean {
  const parts = text.split('.');
  return parts.length === 4 && parts.every((part) => /^(0|[1-9]\d{0,2})$/.test(part) && +part < 256);
}

/** RFC 4291, section 2.2. */
function isV6(text: string): boolean {
  const tail = text.lastIndexOf(':') + 1;
  const halves = (isV4(text.slice(tail)) ? `${text.slice(0, tail)}0:0` : text).split('::');
  const groups = halves.flatMap((half) => (half ? half.split(':') : []));
  const isComplete = halves.length === 1 ? groups.length === 8 : halves.length === 2 && groups.length < 8;
  return isComplete && groups.every((group) => /^[\da-f]{1,4}$/i.test(group));
}

/** An IPv4 or IPv6 address, with no port, prefix length or zone. */
export function ip(options: IpOptions = {}): Rule<string> {
  assertRuleOptions(options, /^(code|message|version)$/);
  const { version, ...wording } = options;
  if (version !== undefined && version !== 4 && version !== 6) misuse('the version of ip is 4 or 6');
  const anyOf = [{ format: 'ipv4' }, { format: 'ipv6' }];
  return simpleRule(
    {
      code: 'invalidIP',
      message: `must be an IP${version ? `v${version}` : ''} address`,
      params: version && { version },
      test: (value) =>
        isText(value) &&
        value.length <= LONGEST_IP &&
        ((version !== 6 && isV4(value)) || (version !== 4 && isV6(value))),
      judges: isText,
      keywords: { string: version ? { format: `ipv${version}` } : { anyOf } },
    },
    wording,
  );
}

interface UrlOptions extends RuleOptions {
  /** Default: http and https. */
  schemes?: readonly string[];
  /** Also accept localhost, hosts with no dot, and private, loopback and link-local addresses. */
  allowLocal?: boolean;
  allowDataUrl?: boolean;
  /** `false` also accepts `example.com/page`. */
  requireScheme?: boolean;
}

/** The length of the authority is bounded, because encoding a long non-ASCII host takes quadratic time. */
const WITH_HOST = /^([a-z][a-z\d+.-]{0,31}):\/\/([^/?#]{1,1024})(?:[/?#]|$)/i;
const DATA_URL = /^data:[^,]*,/i;
/** Parsers drop or rewrite these, so two of them could disagree on what the URL means. */
const AMBIGUOUS = /[\s\\\p{Cc}]/u;
/** The URL parser also takes names that cannot exist, such as `a..com`. */
const BAD_NAME = /[^\w.-]|^[.-]|\.[.-]|-\.|-$/;
const LOCAL_NAME = /^[^.]*$|\.(?:localhost|local|internal|lan|home\.arpa)$/;

function isLocal(host: string): boolean {
  // Of IPv6, only 2000::/3 is public.
  if (host.startsWith('[')) return !/^\[[23][\da-f]{3}:/.test(host);
  if (!/^[\d.]+$/.test(host)) return LOCAL_NAME.test(host.replace(/\.$/, ''));
  const [a = 0, b = 0] = host.split('.').map(Number);
  return (
    a === 0 ||
    a === 10 ||
    a === 127 ||
    a >= 224 ||
    (a === 100 && b >= 64 && b < 128) ||
    (a === 169 && b === 254) ||
    (a === 172 && b >= 16 && b < 32) ||
    (a === 192 && b === 168)
  );
}

/** The host in normal form, in which `0x7f.1` is `127.0.0.1`. Only http URLs get that treatment. */
function hostOf(authority: string): string | undefined {
  try {
    const { hostname } = new URL(`http://${authority}`);
    return hostname.startsWith('[') || !BAD_NAME.test(hostname) ? hostname : undefined;
  } catch {
    return undefined;
  }
}

/** The host of a URL with no scheme. `mailto:a@example.com` and `javascript:1/x` have one, and `3.14` is no address. */
function bareHostOf(text: string): string | undefined {
  const authority = /^(?!(?!localhost:)[a-z][^.:/?#]*:)[^/?#@]{1,1024}(?=[/?#]|$)/i.exec(text)?.[0];
  const host = authority && !authority.endsWith(':') ? hostOf(authority) : undefined;
  return host && /^[\d.]+$/.test(host) && !text.startsWith(host) ? undefined : host;
}

/** An absolute URL: by default http or https, on a public host. It judges the text and looks nothing up. */
export function url(options: UrlOptions = {}): Rule<string> {
  assertRuleOptions(options, /^(code|message|schemes|allowLocal|allowDataUrl|requireScheme)$/);
  const { schemes: given, allowLocal, allowDataUrl, requireScheme = true, ...wording } = options;
  const listed: readonly string[] = given ?? ['http', 'https'];
  if (!Array.isArray(listed) || !listed.every((scheme) => WITH_HOST.exec(`${scheme}://host`)?.[1] === scheme))
    misuse(`schemes must be a list of names with no colon, such as ['https']`);
  const schemes = listed.map((scheme: string) => scheme.toLowerCase());
  function test(value: unknown): boolean {
    if (typeof value !== 'string' || AMBIGUOUS.test(value)) return false;
    if (allowDataUrl && DATA_URL.test(value)) return true;
    const match = WITH_HOST.exec(value);
    const host = match
      ? schemes.includes(match[1]!.toLowerCase()) && hostOf(match[2]!)
      : !requireScheme && bareHostOf(value);
    return !!host && (!!allowLocal || !isLocal(host));
  }
  return simpleRule(
    {
      code: 'invalidURL',
      message: `must be a URL (${schemes.join(', ')})${allowLocal ? '' : ' on a public host'}`,
      params: { schemes },
      test,
      judges: isText,
      keywords: requireScheme ? { string: { format: 'uri' } } : undefined,
    },
    wording,
  );
}
