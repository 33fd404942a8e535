import { afterEach, expect, jest, test } from '@jest/globals';
import { EnTT, Integer, Property } from 'entt-models';

const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
afterEach(() => void warn.mockClear());

class Ticket extends EnTT {
  @Property(Integer, { readOnly: true }) id = 1;
  @Property(String) title = '';
  @Property(Integer, { set: (value: number) => value * 2, cast: true }) seats = 1;
}

test('standard decorators install accessors under a bare new, with no warning', () => {
  const ticket: any = new Ticket();
  expect(Object.entries(ticket).join(' ')).toBe('id,1 title, seats,2');
  ticket.seats = '4';
  expect(ticket.seats).toBe(8);
  expect(() => (ticket.id = 2)).toThrow('Ticket.id is read-only');
  expect(warn).not.toHaveBeenCalled();
});

test('a subclass that declares a field again keeps its behaviour', () => {
  class Booking extends Ticket {
    @Property(Integer) override id = 5;
    @Property(Integer) override seats = 3;
  }
  const booking = new Booking();
  expect([booking.id, booking.seats]).toEqual([5, 6]);
  expect(() => (booking.id = 2)).toThrow('Booking.id is read-only');
  expect(warn).not.toHaveBeenCalled();
});
