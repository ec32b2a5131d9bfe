import { IS_CHECKOUT } from "../paths.ts";

/** Brings `dist` up to date in a checkout. An installed package came with it. */
export async function ensureBuilt(): Promise<void> {
  if (IS_CHECKOUT) {
    await (await import("../build/build.ts")).buildIfStale();
  }
}
