import { type EnTT, Entity, rule } from 'entt-models';
import { isPaidIfGift, isWithinLimit, keepIdIfShipped } from '../callbacks.ts';
import type { EditedModel } from '../contract.ts';
import { lineWith, orderWith } from './variants.ts';

export { applyDiff, patch } from 'entt-models';

const models: Record<EditedModel, () => typeof EnTT> = {
  plain: () => Entity({ rules: [] })(orderWith()),
  rule: () => Entity({ rules: [rule('unpaidGift', isPaidIfGift)] })(orderWith()),
  'line-rule': () => orderWith({ line: Entity({ rules: [rule('overLimit', isWithinLimit)] })(lineWith({})) }),
  set: () => orderWith({ id: { set: keepIdIfShipped } }),
};

export function parser(model: EditedModel): (input: unknown) => object {
  const Order = models[model]();
  return (input) => Order.parse(input);
}
