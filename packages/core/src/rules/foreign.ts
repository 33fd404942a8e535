import type { Issue, Key, Problem } from '../issues/issue';
import { dig, isObject, keyText } from '../shared/objects';

// Turns what other validation libraries report into problems. Their messages may quote the value; ours never do.

/** The parts of another library's issue or error that are read here. */
export interface ForeignIssue {
  /** Yup allows any value, such as a key and its arguments for a translator. */
  message?: unknown;
  code?: unknown;
  type?: unknown;
  path?: string | readonly (PropertyKey | { key: PropertyKey })[] | undefined;
}

export const INVALID: Problem = { code: 'invalid', message: 'is invalid' };

/** The clauses that quote the value. */
const ECHOES = [
  /^with value ".*" (?=fails|matches)/s, // Joi
  /, but the final value was.*| The validated value was.*| for value: .*|^must not be one of.*/s, // Yup
  /(?: but r|: R)eceived .*/s, // Valibot
  /, received '.*/s, // Zod 3
  / \(was .*/s, // ArkType
  / of value `.*`(?= supplied)|\nBad object: .*/s, // prop-types
];

export function codeOf({ code, type }: ForeignIssue, fallback: Issue['code']): Issue['code'] {
  return [code, type].find((each) => typeof each === 'string' || typeof each === 'number') ?? fallback;
}

/** `label` is what the library calls the value at the start of a message. The issue's path says that here. */
export function fromForeign(issue: ForeignIssue, value: unknown, label = ''): Problem {
  const path = pathOf(issue);
  const said = textOf(issue.message);
  const sentence = said.startsWith(`${label} `) ? said.slice(label.length + 1) : said;
  const message = ECHOES.reduce((text, echo) => text.replace(echo, ''), sentence);
  // A translation or a template may quote the value in words that are not known here.
  const rejected = dig(value, path.map(String));
  const isQuoted =
    typeof rejected === 'string' && [...'"\'`'].some((quote) => message.includes(quote + rejected + quote));
  return { code: codeOf(issue, INVALID.code), message: (!isQuoted && message) || INVALID.message, path };
}

export function textOf(message: unknown): string {
  return typeof message === 'string' ? message : '';
}

function pathOf({ path }: ForeignIssue): Key[] {
  if (typeof path !== 'string') {
    return Array.from(path ?? [], (step) => {
      const key = isObject(step) ? step.key : step;
      return typeof key === 'number' ? key : keyText(key);
    });
  }
  // Yup spells a path as code: lines[0]["a.b"].
  return Array.from(path.matchAll(/\[(\d+)\]|\["(.*?)"\]|[^.[]+/g), ([plain, index, quoted]) =>
    index ? Number(index) : (quoted ?? plain),
  );
}
