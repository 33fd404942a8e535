import { describe, expect, test } from '@jest/globals';
import { defineModel, enumOf, Integer, serialize } from 'entt-models';
import { refusalOf } from '../support/issues';

// One payload, as editors, shells and other programs save it.

const Event = defineModel(
  'Event',
  { action: enumOf(['opened', 'closed']), number: Integer, title: String, createdAt: Date },
  { naming: 'snake_case' },
);

const payload = { action: 'opened', number: 12, title: 'Größe', created_at: '2019-05-15T15:20:18.000Z' };
const clean = JSON.stringify(payload, null, 2);
const dated = (spelling: string) => clean.replace(payload.created_at, spelling);
const numbered = (spelling: string) => clean.replace('12', spelling);

describe('a saved payload', () => {
  test.each<[string, string | Uint8Array]>([
    ['a byte-order mark', Buffer.from(`\ufeff${clean}`)],
    ["PowerShell's UTF-16", Buffer.from(`\ufeff${clean}\r\n`, 'utf16le')],
    ['CRLF', clean.replaceAll('\n', '\r\n')],
    ['CR', clean.replaceAll('\n', '\r')],
    ['blank lines around it', `\n \n${clean}\n\n`],
    ['escapes for its accents', clean.replace('öß', '\\u00f6\\u00df')],
    ['a point in a whole number', numbered('12.0')],
    ['an exponent', numbered('1.2E1')],
    ['a space in its date', dated('2019-05-15 15:20:18Z')],
    ['a zero offset', dated('2019-05-15T15:20:18+00:00')],
    ['a half-hour offset', dated('2019-05-15T20:50:18+05:30')],
    ['an offset with no colon', dated('2019-05-15T11:20:18-0400')],
    ["PostgreSQL's timestamp", dated('2019-05-15 17:20:18.000000+02')],
  ])('with %s gives the clean result', (_, saved) => {
    expect(serialize(Event.parseJson(saved))).toEqual(payload);
  });

  test.each<[string, string | Uint8Array, RegExp]>([
    ['a legacy code page', Buffer.from(clean, 'latin1'), /not valid UTF-8.*save it as UTF-8/],
    ['half a UTF-16 character', Buffer.from(clean, 'utf16le').subarray(0, -1), /not valid UTF-16/],
    ['nothing in it', new Uint8Array(), /empty/],
    ['its end cut off', clean.slice(0, 20), /not valid JSON: unterminated string at line 2/],
    ['a trailing comma', clean.replace('\n}', ',\n}'), /not valid JSON: .* at line 6, column 1/],
    ['a comment', `// saved\n${clean}`, /unexpected '\/' at line 1/],
    ['NaN', numbered('NaN'), /unexpected 'N' at line 3/],
    ['a number in quotes', numbered('"12"'), /number: must be an integer/],
    ['a capital in an enum', clean.replace('opened', 'Opened'), /action: must be one of "opened", "closed"/],
    ['a local date', dated('15/05/2019 15:20'), /created_at: must be an ISO 8601 date-time/],
    ['no offset', dated('2019-05-15T15:20:18'), /created_at: .*add an offset/],
  ])('with %s gives a message that names the cause', (_, saved, cause) => {
    expect(refusalOf(() => Event.parseJson(saved)).message).toMatch(cause);
  });
});
