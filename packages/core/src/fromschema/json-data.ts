import { readItems, readRecord } from '../types/containers';
import { mismatch, type Read, type Type } from '../types/type';
import { kindOf } from './node';

/** What JSON can carry. Its reader always gives a copy, in which no key is undefined and no cycle is left. */
export const jsonData: Type = {
  '~kind': 'unknown',
  expected: 'JSON data',
  is: (value) => !!kindOf(value),
  reader(mode) {
    const read: Read = (value, call, depth) => {
      const kind = kindOf(value);
      if (kind === 'array') return readItems(read, value as unknown[], mode, call, depth);
      if (kind === 'object') return readRecord(read, value as Record<string, unknown>, mode, call, depth);
      return kind ? value : mismatch(jsonData, value, mode, call);
    };
    return read;
  },
  describe: () => ({}),
};
