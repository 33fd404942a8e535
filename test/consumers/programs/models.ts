import 'entt-models/strict';
import { EnTT, Integer, Property, Validate, defineModel, minLength, type WireInput } from 'entt-models';

export class Guest extends EnTT {
  @Property(String) @Validate(minLength(1)) name!: string;
}

export class Booking extends EnTT {
  @Property(Date) arrivesAt!: Date;
  @Property([Guest]) guests!: Guest[];
  @Property(String, { optional: true }) note?: string;
}

export const Room = defineModel(
  'Room',
  { roomNumber: Integer, bedCount: { type: Integer, default: 1 } },
  { naming: 'snake_case' },
);

export const good: WireInput<Booking> = { arrivesAt: '2027-01-05T15:00:00Z', guests: [{ name: 'Ada' }] };
export const bad: WireInput<Booking> = { ...good, guests: [{ name: '' }] };
export const tooShort = 'must have a length of at least 1';
