import { readIso } from '../shared/iso-date';
import type { Rule } from './rule';
import { isText, type RuleOptions, simpleRule } from './simple';

// RFC 3339, section 5.6: the part of ISO 8601 that JSON Schema's formats stand for.

const DATE = /^\d{4}-\d\d-\d\d$/;
const DATE_TIME = /^(\d{4}-\d\d-\d\dt\d\d:\d\d:)([0-5]\d|60)(?:\.\d+)?(z|[+-]\d\d:\d\d)$/i;
const DAY = 86_400_000;

function isDateTime(value: unknown): boolean {
  const [, minute, second, zone] = (isText(value) && DATE_TIME.exec(value)) || [];
  const start = minute ? readIso(`${minute}00${zone}`) : NaN;
  // A leap second ends a day in UTC.
  return second === '60' ? (start + 60_000) % DAY === 0 : !Number.isNaN(start);
}

/** Text such as `2027-01-05`, for a day that exists. To hold a `Date`, use the type `DateOnly`. */
export function isoDate(options?: RuleOptions): Rule<string> {
  return simpleRule(
    {
      code: 'invalidDate',
      message: 'must be a date as YYYY-MM-DD',
      test: (value) => isText(value) && DATE.test(value) && !Number.isNaN(readIso(value)),
      judges: isText,
      keywords: { string: { format: 'date' } },
    },
    options,
  );
}

/** Text such as `2027-01-05T10:00:00Z`, with seconds and an offset. To hold a `Date`, use the type `Date`. */
export function isoDateTime(options?: RuleOptions): Rule<string> {
  return simpleRule(
    {
      code: 'invalidDateTime',
      message: 'must be a date-time with an offset, as YYYY-MM-DDThh:mm:ssZ',
      test: isDateTime,
      judges: isText,
      keywords: { string: { format: 'date-time' } },
    },
    options,
  );
}
