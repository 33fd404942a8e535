import type { tags } from 'typia';

export type Integer = number & tags.Type<'int64'>;
export type FilledText = string & tags.MinLength<1>;

/** The check in ../calendar.ts, as a tag: typia's own format takes 31 April. */
type DayExists = tags.TagBase<{
  kind: 'dayExists';
  target: 'string';
  value: undefined;
  validate: '(Number($input.slice(8, 10)) <= 28 || new Date($input.slice(0, 10)).getUTCDate() === Number($input.slice(8, 10)))';
}>;

export type DateText = string & tags.Format<'date-time'> & DayExists;
