import { misuse } from '../issues/errors';
import { builtInTag } from '../shared/objects';
import type { Rule } from './rule';
import { isText, type RuleOptions, simpleRule } from './simple';

/** It looks for a bad character: matching all the good ones would fill the stack on long text. */
const NOT_IDENTIFIER = /^(?![\p{ID_Start}$_])|[^\p{ID_Continue}$\u200c\u200d]/u;
const RESERVED =
  'await break case catch class const continue debugger default delete do else enum export extends false finally ' +
  'for function if implements import in instanceof interface let new null package private protected public return ' +
  'static super switch this throw true try typeof var void while with yield';

/** Text that matches a regular expression. */
export function pattern(expression: RegExp, options?: RuleOptions): Rule<string> {
  if (builtInTag(expression) !== 'RegExp') misuse('pattern needs a regular expression');
  const { source, flags } = expression;
  const own = new RegExp(source, flags);
  return simpleRule(
    {
      code: 'invalidFormat',
      message: `must match ${String(expression)}`,
      params: { pattern: source },
      test(value) {
        // With the g or y flag, an expression resumes where it last stopped.
        own.lastIndex = 0;
        return typeof value === 'string' && own.test(value);
      },
      judges: isText,
      keywords: isPortable(expression) ? { string: { pattern: source } } : undefined,
    },
    options,
  );
}

/** A pattern in JSON Schema has the `u` flag and no other. */
function isPortable({ source, flags }: RegExp): boolean {
  try {
    return !/[imsvy]/.test(flags) && !!new RegExp(source, 'u');
  } catch {
    return false;
  }
}

/** A JavaScript identifier that is not a reserved word. */
export function identifier(options?: RuleOptions): Rule<string> {
  const reserved = RESERVED.split(' ');
  return simpleRule(
    {
      code: 'invalidJavascriptIdentifier',
      message: 'must be a JavaScript identifier',
      test: (value) => typeof value === 'string' && !NOT_IDENTIFIER.test(value) && !reserved.includes(value),
      judges: isText,
      keywords: { string: { not: { anyOf: [{ pattern: NOT_IDENTIFIER.source }, { enum: reserved }] } } },
    },
    options,
  );
}
