// `JSON.parse` rounds a number to about 16 digits, and before Node 21 it does not show what the text said.

/** A number that may have been rounded, or text that looks like one. */
const MAY_ROUND = /(?:^|[:,[])\s*-?(?:[\d.]{16}|[\d.]+e)/i;
const TOKEN = /\\.|"|-?\d[\d.e+-]*/gi;
/** As many as a `number` can have. Without a bound, a few bytes of input could ask for any amount of memory. */
const MOST_ZEROS = 308;

/** The value of valid JSON, with each number that a BigInt would misjudge as its own text. Undefined if it can have none. */
export function withLiterals(json: string): unknown {
  if (!MAY_ROUND.test(json)) return undefined;
  let isInText = false;
  return JSON.parse(
    json.replace(TOKEN, (token) => {
      if (token === '"') isInText = !isInText;
      return !isInText && MAY_ROUND.test(token) && isMisjudged(token) ? `"${token}"` : token;
    }),
  );
}

/** The number is whole and too large to be exact, or it is whole only because it was rounded. */
function isMisjudged(literal: string): boolean {
  return digitsOf(literal) ? !Number.isSafeInteger(+literal) : Number.isInteger(+literal);
}

/** The plain digits of a JSON number. Undefined if it has a fraction, or too large an exponent. */
export function digitsOf(literal: string): string | undefined {
  const [, sign, whole, fraction = '', exponent = 0] = /^(-?)(\d+)\.?(\d+)?(?:e(.+))?$/i.exec(literal)!;
  const digits = (whole + fraction).replace(/^0+/, '');
  const zeros = +exponent - fraction.length;
  if (!digits) return '0';
  if (zeros >= 0) return zeros > MOST_ZEROS ? undefined : sign + digits + '0'.repeat(zeros);
  return /[^0]/.test(digits.slice(zeros)) ? undefined : sign + digits.slice(0, zeros);
}
