import { Entity, Property, enumOf } from 'entt-models';
import { Label } from './label.ts';
import { Ticket } from './ticket.ts';
import { type State, states } from './vocabulary.ts';

/** The `pinned` and `unpinned` payloads leave these three fields out. */
@Entity({ naming: 'snake_case' })
export class Issue extends Ticket {
  @Property(enumOf(states), { optional: true }) state?: State;
  @Property(Boolean, { optional: true }) locked?: boolean;
  @Property([Label], { optional: true }) labels?: Label[];
}
