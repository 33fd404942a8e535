import { configure, makeAutoObservable, observe } from 'mobx';
import type { Flat } from '../../data/flat.ts';
import { PlainMember } from '../plain-member.ts';

// A bare assignment is MobX's cheapest write: an action around it would only add time.
configure({ enforceActions: 'never' });

export const create = (values: Flat): Flat => makeAutoObservable(new PlainMember(values));

export function watch(instance: object, _key: string, listener: () => void): void {
  observe(instance, listener);
}
