import { misuse } from '../issues/errors';
import type { Rule } from './rule';
import { assertRuleOptions, isText, type RuleOptions, simpleRule } from './simple';

export interface IpOptions extends RuleOptions {
  /** Default: either. */
  version?: 4 | 6;
}

/** Eight groups of four digits, of which the last two are written as IPv4. */
const LONGEST = 45;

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
        value.length <= LONGEST &&
        ((version !== 6 && isV4(value)) || (version !== 4 && isV6(value))),
      judges: isText,
      keywords: { string: version ? { format: `ipv${version}` } : { anyOf } },
    },
    wording,
  );
}
