import { ip } from '../rules/addresses';
import { isoDate, isoDateTime, uuid } from '../rules/formats';
import { integer, max, min } from '../rules/numbers';
import { passes, type Rule } from '../rules/rule';
import { isText, simpleRule } from '../rules/simple';
import { obeys } from './checks';
import type { Check } from './node';

// `email()` and `url()` are stricter than the standards that these formats name, so they are not used here.
// No expression repeats a group without a bound, which would fill the stack on long text.

export function isPattern(source: unknown): boolean {
  try {
    return isText(source) && !!new RegExp(source, 'u');
  } catch {
    return false;
  }
}

function isIp(text: string, version: 4 | 6): boolean {
  return passes(ip({ version }), text);
}

function isDomain(text: string): boolean {
  return text.split('.').every((label) => /^(?!-)[a-z\d-]{1,63}(?<!-)$/i.test(label));
}

const MAILBOX =
  /^(?:[\w!#$%&'*+/=?^`{|}~-]+(?:\.[\w!#$%&'*+/=?^`{|}~-]+)*|"(?:[ !#-[\]-~]|\\[ -~])*")@(?:\[(IPv6:)?(.*)\]|(.*))$/i;

/** RFC 5321, section 4.1.2. */
function isMailbox(text: string): boolean {
  const [, isV6, address, domain = ''] = (text.length <= 254 && MAILBOX.exec(text)) || [];
  return address === undefined ? isDomain(domain) : isIp(address, isV6 ? 6 : 4);
}

const BAD_ESCAPE = /%(?![\da-f]{2})/i;
const AUTHORITY = /^(?:[\w.~!$&'()*+,;=%:-]*@)?(?:\[(.*)\]|[\w.~!$&'()*+,;=%-]*)(?::\d*)?$/;
const FUTURE_ADDRESS = /^v[\da-f]+\.[\w.~!$&'()*+,;=:-]+$/i;

/** RFC 3986, section 4.1. */
function isUriReference(text: string): boolean {
  const [, scheme = 'a', authority = '', rest] = /^(?:([^:/?#]*):)?(?:\/\/([^/?#]*))?(.*)$/s.exec(text)!;
  const [hasHost, address] = AUTHORITY.exec(authority) ?? [];
  return (
    /^[a-z][a-z\d+.-]*$/i.test(scheme) &&
    hasHost !== undefined &&
    (address === undefined || isIp(address, 6) || FUTURE_ADDRESS.test(address)) &&
    !/[^\w.~!$&'()*+,;=%:@/?-]/.test(rest!.replace('#', '')) &&
    !BAD_ESCAPE.test(text)
  );
}

/** RFC 6570, section 2. */
function isUriTemplate(text: string): boolean {
  const isVariable = (name: string): boolean =>
    /^(?!\.)[\w%.]+(?<!\.)(?:\*|:[1-9]\d{0,3})?$/.test(name) && !name.includes('..');
  const literals = text.replace(/\{[+#./;?&=,!@|]?([^{}]*)\}/g, (expression, names: string) =>
    names.split(',').every(isVariable) ? '' : expression,
  );
  return !/[\p{Cc} "<>\\^`{|}]/u.test(literals) && !BAD_ESCAPE.test(text);
}

/** RFC 3339, appendix A: the units come in order, and none is skipped. */
function isDuration(text: string): boolean {
  const units = text.replace(/\d+/g, '0');
  return /^P(?:0W|(?=.)(?!0Y0D)(?:0Y)?(?:0M)?(?:0D)?(?:T(?=.)(?!0H0S)(?:0H)?(?:0M)?(?:0S)?)?)$/.test(units);
}

/** The check of a format of text, by a test. */
export function textFormat(name: string, test: (text: string) => boolean, code = 'invalidFormat'): Check {
  return onText(simpleRule({ code, message: `must have the format ${name}`, test }));
}

function onText(rule: Rule): Check {
  const check = obeys(rule);
  return (value, verdict) => void (isText(value) && check(value, verdict));
}

function integerWithin(least: number, most: number): Check {
  const checks = [integer(), min(least), max(most)].map((rule) => obeys(rule));
  return (value, verdict) =>
    void (typeof value === 'number' && checks.forEach((check) => check(value, verdict)));
}

/** The formats of JSON Schema that can be checked here, and those of OpenAPI. */
export const FORMATS: ReadonlyMap<string, Check> = /* @__PURE__ */ (() => {
  const dateTime = isoDateTime();
  const tests: Record<string, (text: string) => boolean> = {
    time: (text) => passes(dateTime, `2000-01-01T${text}`),
    duration: isDuration,
    hostname: (text) => text.length <= 253 && isDomain(text),
    uri: (text) => /^[^/?#]*:/.test(text) && isUriReference(text),
    'uri-reference': isUriReference,
    'uri-template': isUriTemplate,
    'json-pointer': (text) => !/^[^/]|~(?![01])/.test(text),
    regex: isPattern,
    byte: (text) => text.length % 4 === 0 && !/[^a-z\d+/]/i.test(text.replace(/==?$/, '')),
  };
  return new Map<string, Check>([
    ...Object.entries(tests).map(([name, test]) => [name, textFormat(name, test)] as const),
    ['email', textFormat('email', isMailbox, 'invalidEmail')],
    ['date', onText(isoDate())],
    ['date-time', onText(dateTime)],
    ['uuid', onText(uuid())],
    ['ipv4', onText(ip({ version: 4 }))],
    ['ipv6', onText(ip({ version: 6 }))],
    ['int32', integerWithin(-(2 ** 31), 2 ** 31 - 1)],
    // A larger number has been rounded by now.
    ['int64', integerWithin(Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER)],
    ...['float', 'double', 'binary', 'password'].map((name) => [name, () => {}] as const),
  ]);
})();
