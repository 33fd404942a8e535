import typia from 'typia';
import type { Small } from '../../data/small.ts';

export const parse = typia.misc.createAssertClone<Small>();
export const is = typia.createIs<Small>();
export const stringify = typia.json.createStringify<Small>();
