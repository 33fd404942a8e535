/**
 * False in the production build, which drops the code behind it. Put a check there only if the mistake, unreported,
 * cannot let bad input in, write a hidden field or lose data. `unchecked.production.test.ts` shows that for each.
 */
export const HAS_ALL_CHECKS: boolean = true;
