import { reactive, watch as watchSource } from 'vue';
import type { Flat } from '../../data/flat.ts';
import { PlainMember } from '../plain-member.ts';

export const create = (values: Flat): Flat => reactive(new PlainMember(values));

/** Watching the whole object would make Vue read every field again after each change. */
export const watchesOneField = true;

export function watch(instance: object, key: string, listener: () => void): void {
  watchSource(() => Reflect.get(instance, key), listener, { flush: 'sync' });
}
