import { misuse } from '../issues/errors';
import type { Rule } from './rule';
import { assertRuleOptions, isText, type RuleOptions, simpleRule } from './simple';

export interface UuidOptions extends RuleOptions {
  /** Also check the digits for this version, and for the variant of RFC 9562. */
  version?: 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8;
}

const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** A UUID with hyphens: by default, of any version. */
export function uuid(options?: UuidOptions): Rule<string> {
  assertRuleOptions(options, /^(code|message|version)$/);
  const { version, ...wording } = options ?? {};
  if (version !== undefined && !/^[1-8]$/.test(`${version}`)) misuse('the version of uuid is from 1 to 8');
  const marks = version && new RegExp(`^.{14}${version}.{4}[89abAB]`);
  return simpleRule(
    {
      code: 'invalidUUID',
      message: `must be a UUID${version ? ` of version ${version}` : ''}`,
      params: version && { version },
      test: (value) => isText(value) && UUID.test(value) && (!marks || marks.test(value)),
      judges: isText,
      keywords: { string: { format: 'uuid', maxLength: 36, ...(marks && { pattern: marks.source }) } },
    },
    wording,
  );
}
