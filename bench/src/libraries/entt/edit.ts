import { Entity, rule } from 'entt-models';
import { isPaidIfGift } from '../callbacks.ts';
import { orderWith } from './variants.ts';

export { applyDiff, patch } from 'entt-models';

export function parser(hasRule: boolean): (input: unknown) => object {
  const Order = Entity({ rules: hasRule ? [rule('unpaidGift', isPaidIfGift)] : [] })(orderWith());
  return (input) => Order.parse(input);
}
