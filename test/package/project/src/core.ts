// Each file in this folder is compiled and run twice: as `.mts` and as `.cts`.
import assert from 'node:assert/strict';
import { EnTT, Integer, Property, Validate, ValidationError, from, min, parse } from 'entt-models';

class Line extends EnTT {
  @Property(Integer) @Validate(min(1)) quantity = 1;
  @Property(Date) @from('due_at') dueAt!: Date;
}

const lines: Line[] = parse([Line], [{ due_at: '2027-01-05T10:00:00Z' }]);
assert.equal(JSON.stringify(lines), '[{"quantity":1,"dueAt":"2027-01-05T10:00:00.000Z"}]');
// @ts-expect-error: the declarations were found, so this is not `any`
assert.throws(() => Line.create({ quantity: '2' }), ValidationError);

console.log('core works');
