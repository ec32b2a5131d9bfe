/**
 * Stands in for `auth/hash-cost.ts` in the Workers pool, whose tests hash hundreds of passwords.
 * No build has it: the browser tests sign in at the real cost, and `e2e/hash-cost.test.ts` checks that.
 */
export const COST = { N: 2 ** 4, r: 8, p: 1 };
