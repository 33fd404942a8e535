import { misuse } from '../issues/errors';
import type { Rule } from './rule';
import { assertRuleOptions, isText, type RuleOptions, simpleRule } from './simple';

export interface UrlOptions extends RuleOptions {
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
