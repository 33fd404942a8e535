import {
  EnTT,
  Entity,
  Integer,
  Property,
  Serializable,
  Validate,
  from,
  min,
  minLength,
  recordOf,
  rule,
} from 'entt-models';

export class Venue extends EnTT {
  @Property(String) @Validate(minLength(1)) street!: string;
  @Property(Integer) @from('floor_no') @Validate(min(0)) floor = 0;
}

@Entity({
  rules: [
    rule('overbooked', (event: Meetup) => event.booked <= event.seats, { fields: ['booked', 'seats'] }),
  ],
})
export class Meetup extends EnTT {
  @Property(Integer, { readOnly: true }) id!: number;
  @Property(String) @Validate(minLength(1)) label!: string;
  @Property(Boolean) enabled = true;
  @Property(Date, { optional: true }) @from('starts_at') startsAt?: Date;
  @Property(String, { nullable: true }) topic: string | null = 'general';
  @Property(String, { optional: true }) @Serializable({ serialize: false }) pin?: string;
  @Property(Integer) seats = 10;
  @Property(Integer) booked = 0;
  @Property(Venue) venue!: Venue;
  @Property(Venue, { optional: true }) overflow?: Venue;
  @Property([Venue]) rooms: Venue[] = [];
  @Property(recordOf(Number)) prices: Record<string, number> = {};
}

export function meetup() {
  return Meetup.parse({
    id: 1,
    label: 'Launch',
    enabled: false,
    starts_at: '2027-01-05T10:00:00Z',
    venue: { street: 'Dock Road', floor_no: 1 },
    rooms: [{ street: 'Annex' }],
    prices: { adult: 5 },
  });
}
