/**
 * One of OWASP's scrypt settings. It takes 16 MB of a Worker's 128, and Cloudflare caps PBKDF2 at
 * too few iterations. Each hash records its own cost, so this can rise later.
 */
export const COST = { N: 2 ** 14, r: 8, p: 5 };
