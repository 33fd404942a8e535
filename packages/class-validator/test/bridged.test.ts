import 'reflect-metadata';
import { expect, test } from '@jest/globals';
import { PartialType } from '@nestjs/mapped-types';
import { plainToInstance } from 'class-transformer';
import { validate, validateSync } from 'class-validator';
import {
  email,
  Entity,
  from,
  Integer,
  min,
  Property,
  rule,
  safeParse,
  Serializable,
  Validate,
} from 'entt-models';
import { Bridged } from 'entt-models/bridge';
import { withModels } from 'entt-models/class-validator';

// What the migrate command writes is tested with the command. These classes were edited by hand.

@Bridged({ whitelist: true })
class Line {
  @Property(Integer) @Validate(min(1)) quantity!: number;
}

@Bridged({ whitelist: true })
class Order {
  @Property(() => Line) @Validate(rule('isOdd', (line: Line) => line.quantity % 2 === 1)) line!: Line;
  @Property(String, { optional: true }) @Validate(email()) contact?: string;
  @Property(Date, { optional: true, nullable: true }) due?: Date | null;
}

const line = { quantity: 1 };

test.each([
  [{ line }, true],
  [{ line, contact: 'sales@example.com', due: '2027-01-05T10:00:00Z' }, true],
  [{ line, due: null }, true],
  [{}, false],
  [{ line: null }, false],
  [{ line: [line] }, false],
  [{ line: { quantity: 2 } }, false],
  [{ line: { quantity: -1 } }, false],
  [{ line, contact: null }, false],
  [{ line, contact: 'sales' }, false],
  [{ line, due: 'soon' }, false],
])('class-validator and the model agree on %j', (input, isValid) => {
  expect([!validateSync(plainToInstance(Order, input)).length, safeParse(Order, input).ok]).toEqual([
    isValid,
    isValid,
  ]);
});

test('an async rule is run by validate, and not started by validateSync', async () => {
  const asked: string[] = [];
  @Bridged()
  class Signup {
    @Property(String) @Validate(rule('isFree', async (name: string) => !asked.push(name))) name!: string;
  }
  const signup = plainToInstance(Signup, { name: 'a' });

  expect([validateSync(signup), asked]).toEqual([[], []]);
  expect(await validate(signup)).toMatchObject([{ property: 'name' }]);
});

test('a hidden field leaves JSON.stringify as it was', () => {
  @Bridged()
  class User {
    @Serializable({ serialize: false }) password = 'a';
    bare = 'b';
  }
  expect(JSON.stringify(new User())).toBe('{"password":"a","bare":"b"}');
});

test('an option that the old packages have nothing for is refused, with the fix', () => {
  expect(() => {
    @Bridged()
    class Row {
      @Property(String) @from('a.b') name!: string;
    }
    return Row;
  }).toThrow(
    'Row.name: class-validator and class-transformer have nothing for the option from. Replace @Bridged()',
  );
});

test('withModels refuses a mapped type that would lose an option of its source', () => {
  @Entity({ naming: 'snake_case' })
  class Row {
    @Property(String) firstName!: string;
  }
  expect(() => withModels({ PartialType })(Row)).toThrow('PartialType would lose the option naming of Row');
});
