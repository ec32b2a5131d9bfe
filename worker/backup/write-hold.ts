import { SECOND } from "../../shared/durations.ts";
import type { Term } from "../space/term.ts";

/** In case the restore dies before it lets go. */
const LONGEST_HOLD = 30 * SECOND;

/** Keeps a space's writes waiting while a restore copies its sign-ins, so that no revocation falls in between. */
export class WriteHold {
  private held = Promise.withResolvers<void>();

  /** Resolves once the writes that were under way have ended. */
  take(term: Term): Promise<void> {
    this.release();
    this.held = Promise.withResolvers();
    const { promise, resolve } = this.held;
    return new Promise((taken, failed) => {
      const hold = (): Promise<void> => {
        const timer = setTimeout(resolve, LONGEST_HOLD);
        taken();
        return promise.then(() => clearTimeout(timer));
      };
      term.exclusively(hold).catch(failed);
    });
  }

  release(): void {
    this.held.resolve();
  }
}
