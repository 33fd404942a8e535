import type { Flat } from '../../data/flat.ts';
import { PlainMember } from '../plain-member.ts';

export const create = (values: Flat): Flat => new PlainMember(values);
