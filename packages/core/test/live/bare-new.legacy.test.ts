import { afterEach, expect, jest, test } from '@jest/globals';
import { EnTT, Entity, Integer, Property } from 'entt-models';

const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
afterEach(() => void warn.mockClear());

test('a bare new that cannot install accessors says so once, with the fix', () => {
  class Ticket extends EnTT {
    @Property(Integer, { readOnly: true }) id = 0;
    @Property(String) title = '';
  }
  Ticket.create();
  expect(warn).not.toHaveBeenCalled();
  new Ticket();
  new Ticket();
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/of id: put @Entity\(\) on Ticket/)]]);
});

test('so does a subclass of an @Entity() class that adds such a field', () => {
  @Entity()
  class Ticket extends EnTT {
    @Property(Integer, { readOnly: true }) id = 0;
  }
  class Booking extends Ticket {
    @Property(Integer, { cast: true }) seats = 0;
  }
  new Booking();
  expect(() => (new Booking().id = 1)).toThrow('read-only');
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/of seats: put @Entity\(\) on Booking/)]]);
});

test('a class that needs no accessors, or gets them, is silent', () => {
  class Plain extends EnTT {
    @Property(String) title = '';
  }
  @Entity()
  class Wrapped extends EnTT {
    @Property(Integer, { readOnly: true }) id = 0;
  }
  class Managed extends EnTT {
    @Property(Integer, { readOnly: true }) id = 0;
    constructor() {
      super();
      super.entt();
    }
  }
  for (const model of [Plain, Wrapped, Managed]) new model();
  expect(warn).not.toHaveBeenCalled();
});
