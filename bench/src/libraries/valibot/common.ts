import * as v from 'valibot';
import { dayExists } from '../calendar.ts';
import type { Parser } from '../contract.ts';

export const integer = v.pipe(v.number(), v.integer());
export const filledText = v.pipe(v.string(), v.minLength(1));
export const date = v.pipe(
  v.string(),
  v.isoTimestamp(),
  v.check(dayExists),
  v.transform((text) => new Date(text)),
);

export const parser =
  (schema: v.GenericSchema): Parser =>
  (input) =>
    v.parse(schema, input);
