// The query strings that make a save safe to send late, or twice, and the answer to one that was.
import { Entity, EnTT, Integer, maxLength, Property, Validate } from 'entt-models';
import { storable } from './text';

@Entity({ name: 'OrderCreation' })
export class OrderCreation extends EnTT {
  @Property(String, {
    optional: true,
    description: 'A random text. No two orders are made with the same one',
  })
  @Validate(maxLength(100), storable)
  key?: string;
}

@Entity({ name: 'OrderEdit' })
export class OrderEdit extends EnTT {
  @Property(Integer, {
    optional: true,
    description: 'The version that was edited. Without it, any is changed',
  })
  version?: number;
}

@Entity({ name: 'OrderConflict' })
export class OrderConflict extends EnTT {
  @Property(String)
  message!: string;

  @Property(Integer, { description: 'The order that is stored' })
  id!: number;
}
