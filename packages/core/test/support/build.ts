import { test } from '@jest/globals';

declare const BUILD: 'source' | 'production';

/** For a test of a check that the production build drops. `safety/unchecked.production.test.ts` has what happens there. */
export const testWithAllChecks = BUILD === 'production' ? test.skip : test;
