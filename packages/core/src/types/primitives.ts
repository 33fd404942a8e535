import { wrongType } from '../issues/issue';
import { type Scalar, scalar } from './scalar';
import type { Type } from './type';

export const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

export const QUOTED = 'send it without quotes, or declare coerced()';

function numberType(expected: string, is: (value: unknown) => boolean): Scalar<number> {
  const hasFractions = is(0.5);
  const kind = hasFractions ? 'number' : 'integer';
  return scalar<number>({
    expected,
    params: { kind },
    is,
    fromText(text) {
      const number = +text;
      // Most text is the number's own spelling, which is quicker to confirm than the pattern.
      return is(number) && (`${number}` === text || DECIMAL.test(text)) ? number : undefined;
    },
    hint(value, mode, isNested) {
      const isText = typeof value === 'string';
      if (isText && !DECIMAL.test(value.trim()))
        return mode.isText
          ? `use decimal digits${hasFractions ? ', with a point for a fraction' : ''}`
          : undefined;
      if (isText && !mode.isText && is(+value)) return isNested ? QUOTED : 'send it without quotes';
      const size = isText || typeof value === 'number' ? Math.abs(+value) : 0;
      return size > Number.MAX_SAFE_INTEGER ? 'it is too large to be exact' : undefined;
    },
    describe: () => ({ type: kind }),
  });
}

export const stringType = /* @__PURE__ */ scalar<string>({
  expected: 'a string',
  params: { kind: 'text' },
  is: (value) => typeof value === 'string',
  describe: () => ({ type: 'string' }),
});

export const floatType = /* @__PURE__ */ numberType('a number', Number.isFinite);

/** A whole number that JavaScript holds exactly. */
// In a function, because a bundler keeps a call whose argument it cannot prove harmless.
export const Integer: Type<number> = /* @__PURE__ */ (() => numberType('an integer', Number.isSafeInteger))();

export const booleanType = /* @__PURE__ */ scalar<boolean>({
  expected: 'true or false',
  params: { kind: 'boolean' },
  is: (value) => typeof value === 'boolean',
  fromText(text) {
    if (text === 'true' || text === 'false') return text === 'true';
    return /^(true|1|on|yes)$/i.test(text) ? true : /^(false|0|off|no)$/i.test(text) ? false : undefined;
  },
  hint: (value, _mode, isNested) =>
    isNested && (value === 'true' || value === 'false') ? QUOTED : undefined,
  describe: () => ({ type: 'boolean' }),
});

const DIGITS = /^-?\d+$/;

const anyBigint = /* @__PURE__ */ scalar<bigint>({
  expected: 'a whole number',
  params: { kind: 'integer' },
  held: 'a bigint',
  is: (value) => typeof value === 'bigint',
  fromJson(value) {
    if (typeof value === 'bigint') return value;
    const isExact = typeof value === 'string' ? DIGITS.test(value) : Number.isSafeInteger(value);
    return isExact ? BigInt(value as string | number) : undefined;
  },
  hint: (value) => (Number.isInteger(value) ? 'send it as text, or use parseJson' : undefined),
  write: String,
  describe({ io, isOpenApi }) {
    const text = { type: 'string', pattern: DIGITS.source };
    const limit = Number.MAX_SAFE_INTEGER;
    return io === 'output' || isOpenApi
      ? text
      : { anyOf: [text, { type: 'integer', minimum: -limit, maximum: limit }] };
  },
});

/** Reading digits takes more than linear time, so the call limits their number. That leaves it no pure form. */
export const bigintType: Scalar<bigint> = {
  ...anyBigint,
  reader(mode) {
    const read = anyBigint.reader(mode);
    return (value, call, depth) => {
      const isLong = typeof value === 'string' && value.replace('-', '').length > call.digitLimit;
      if (!isLong || !mode.isWire) return read(value, call, depth);
      call.add(wrongType(anyBigint.expected, `of at most ${call.digitLimit} digits: see limits.digits`));
      return value;
    };
  },
  converter: undefined,
};
