import type { Class } from '../shared/objects';
import type { Infer, TypeSpec } from './spec';
import type { Type } from './type';

export type Way = 'written' | 'sent';

/** `Infer`, with the wire form in place of each value whose type has its own. Models stay as they are. */
// prettier-ignore
export type StandIn<S, W extends Way> =
  S extends Type<infer T, infer Written, infer Sent> ? ([Written] extends [never] ? T : W extends 'written' ? Written : Sent)
  : S extends readonly (infer Item)[] ? (TypeSpec extends Item ? unknown[] : StandIn<Item, W>[])
  : S extends Class<unknown> | BigIntConstructor ? Infer<S>
  : S extends () => infer Target ? (TypeSpec extends Target ? unknown : StandIn<Target, W>)
  : never;
