import { scalar, type Scalar } from './scalar';
import type { Reader, Type } from './type';

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const DIGITS = /^-?\d+$/;

function numberType(
  expected: string,
  type: string,
  is: (value: unknown) => boolean,
  inline: Scalar['inline'],
): Scalar<number> {
  return scalar<number>({
    expected,
    is,
    inline,
    fromText: (text) => (DECIMAL.test(text) && is(+text) ? +text : undefined),
    hint: numberHint,
    describe: () => ({ type }),
  });
}

function numberHint(value: unknown, reader: Reader): string | undefined {
  if (reader.source === 'json' && typeof value === 'string' && DECIMAL.test(value))
    return 'send it without quotes';
  const isText = reader.isText && typeof value === 'string';
  if (isText && !DECIMAL.test(value.trim())) return 'use decimal digits, with a point for a fraction';
  const size = isText || typeof value === 'number' ? Math.abs(+value) : 0;
  return size > Number.MAX_SAFE_INTEGER ? 'it is too large to be exact' : undefined;
}

export const stringType = /* @__PURE__ */ scalar<string>({
  expected: 'a string',
  is: (value) => typeof value === 'string',
  inline: (value) => `typeof ${value}==="string"`,
  describe: () => ({ type: 'string' }),
});

export const floatType = /* @__PURE__ */ numberType(
  'a number',
  'number',
  Number.isFinite,
  (value) => `Number.isFinite(${value})`,
);

/** A whole number that JavaScript holds exactly. */
export const Integer: Type<number> = /* @__PURE__ */ numberType(
  'an integer',
  'integer',
  Number.isSafeInteger,
  (value) => `Number.isSafeInteger(${value})`,
);

export const booleanType = /* @__PURE__ */ scalar<boolean>({
  expected: 'true or false',
  is: (value) => typeof value === 'boolean',
  inline: (value) => `typeof ${value}==="boolean"`,
  fromText: (text) =>
    /^(true|1|on|yes)$/i.test(text) ? true : /^(false|0|off|no)$/i.test(text) ? false : undefined,
  describe: () => ({ type: 'boolean' }),
});

export const bigintType = /* @__PURE__ */ scalar<bigint>({
  expected: 'a whole number',
  held: 'a bigint',
  is: (value) => typeof value === 'bigint',
  fromJson(value) {
    if (typeof value === 'bigint') return value;
    const isExact = typeof value === 'string' ? DIGITS.test(value) : Number.isSafeInteger(value);
    return isExact ? BigInt(value as string | number) : undefined;
  },
  hint: (value) =>
    Number.isInteger(value) ? 'send it as text: a JSON number this large loses digits' : undefined,
  write: String,
  describe({ io, isOpenApi }) {
    const text = { type: 'string', pattern: DIGITS.source };
    const limit = Number.MAX_SAFE_INTEGER;
    return io === 'output' || isOpenApi
      ? text
      : { anyOf: [text, { type: 'integer', minimum: -limit, maximum: limit }] };
  },
});
