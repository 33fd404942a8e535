import './config.ts';
import { type } from 'arktype';
import type { Parser } from '../contract.ts';

export { type };

/** The keyword alone would also take a date-time with no offset. */
export const date = type(/(?:Z|[+-]\d\d:\d\d)$/).to('string.date.iso.parse');

export const parser =
  (schema: { assert: Parser }): Parser =>
  (input) =>
    schema.assert(input);
