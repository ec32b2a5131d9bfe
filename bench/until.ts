import { setTimeout as sleep } from "node:timers/promises";
import { MINUTE } from "../shared/durations.ts";

export async function until(condition: () => boolean, what: string, every = 1): Promise<void> {
  const deadline = Date.now() + 10 * MINUTE;
  while (!condition()) {
    if (Date.now() > deadline) {
      throw new Error(`Gave up waiting for ${what}`);
    }
    await sleep(every);
  }
}
