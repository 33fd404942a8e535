// Each file in this folder is compiled and run twice: as `.mts` and as `.cts`.
import assert from 'node:assert/strict';
import {
  DateOnly,
  EnTT,
  Integer,
  Property,
  Validate,
  ValidationError,
  after,
  from,
  min,
  parse,
} from 'entt-models';
import { messages } from 'entt-models/locales/de';

class Line extends EnTT {
  @Property(Integer) @Validate(min(1)) quantity = 1;
  @Property(Date) @from('due_at') dueAt!: Date;
}

const lines: Line[] = parse([Line], [{ due_at: '2027-01-05T10:00:00Z' }]);
assert.equal(JSON.stringify(lines), '[{"quantity":1,"dueAt":"2027-01-05T10:00:00.000Z"}]');
// @ts-expect-error: the declarations were found, so this is not `any`
assert.throws(() => Line.create({ quantity: '2' }), ValidationError);

class Stay extends EnTT {
  @Property(DateOnly) @Validate(after(new Date('2027-01-05'))) arrival!: Date;
}

// A calendar day is the same in every time zone.
for (process.env.TZ of ['Pacific/Honolulu', 'Pacific/Kiritimati'])
  assert.throws(() => Stay.parse({ arrival: '2027-01-01' }, { messages }), /nach dem 5\. Januar 2027 liegen/);

console.log('core works');
