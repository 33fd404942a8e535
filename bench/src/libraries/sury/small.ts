import * as S from 'sury';

const small = S.schema({
  number: S.number,
  negNumber: S.number,
  maxNumber: S.number,
  string: S.string,
  longString: S.string,
  boolean: S.boolean,
  deeplyNested: { foo: S.string, num: S.number, bool: S.boolean },
});

export const parse = S.parseOrThrow(small);
export const is = S.isInput(small);
export const stringify = S.encodeOrThrow(small, S.jsonString);
