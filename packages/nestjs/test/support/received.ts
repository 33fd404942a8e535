import { beforeEach } from '@jest/globals';

/** The arguments of the last handler that ran, as it got them. Empty if none ran in this test. */
export const received: any[] = [];

export function receive(...args: unknown[]): void {
  received.splice(0, Infinity, ...args);
}

beforeEach(() => receive());
