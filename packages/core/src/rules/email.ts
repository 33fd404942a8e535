import type { Rule } from './rule';
import { assertRuleOptions, isText, type RuleOptions, simpleRule } from './simple';

export interface EmailOptions extends RuleOptions {
  /** Also accept the letters of other scripts, before and after the `@`, as RFC 6531 does. */
  international?: boolean;
}

/** No two branches can match the same text, so it does not backtrack far. */
const EMAIL =
  /^[\w!#$%&'*+/=?^`{|}~-]+(?:\.[\w!#$%&'*+/=?^`{|}~-]+)*@[a-z\d]+(?:-+[a-z\d]+)*(?:\.[a-z\d]+(?:-+[a-z\d]+)*)+$/i;
const LONGEST = 254;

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
  return isText(value) && value.length <= LONGEST && EMAIL.test(value);
}

function isInternational(value: unknown): boolean {
  return isText(value) && value.length <= LONGEST && isAddress(asAscii(value));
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
      keywords: { string: { format: international ? 'idn-email' : 'email', maxLength: LONGEST } },
    },
    wording,
  );
}
