import { wrongType } from '../issues/problems';
import { scalar, type Scalar } from './scalar';

const DIGITS = /^-?\d+$/;

const anyBigint = /* @__PURE__ */ scalar<bigint>({
  expected: 'a whole number',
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
  inlineRead: undefined,
};
