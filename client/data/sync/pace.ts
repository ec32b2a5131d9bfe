/** How long sync waits. Every request costs about 500 bytes of headers, so a long run of taps or of pokes shares a few. */
import { MINUTE, SECOND } from "../../../shared/durations.ts";
import type { Cancel, Timers } from "../timers.ts";

/** Taps that come close together go in one request. Polling slows down while nothing happens. */
export const PACE = {
  normal: { gather: SECOND, poll: { first: 10 * SECOND, max: 5 * MINUTE } },
  saving: { gather: 30 * SECOND, poll: { first: 10 * MINUTE, max: 60 * MINUTE } },
};
export const RETRY = {
  visible: { first: SECOND, max: 30 * SECOND },
  hidden: { first: 5 * SECOND, max: 15 * MINUTE },
};

/** Writes to one collection that are closer than this are one run, such as a register being called. */
const PAUSE = 5 * SECOND;
const PROMPT_FOR = 3 * SECOND;
const PROMPT_POKES = 8;
const LONGEST_WAIT = MINUTE;

/** The first taps of a run are sent as usual. The rest wait for a pause. */
export class TapPace {
  private readonly timers: Timers;
  private readonly onPause: () => void;
  private run: { collection: string; began: number } | undefined;
  private cancel: Cancel | undefined;

  constructor(timers: Timers, onPause: () => void) {
    this.timers = timers;
    this.onPause = onPause;
  }

  /** How long this tap may wait if no pause comes. */
  next(collection: string): number {
    const now = this.timers.now();
    if (!this.run || this.run.collection !== collection) {
      this.run = { collection, began: now };
    }
    const waits = now - this.run.began > PROMPT_FOR;
    this.stop();
    this.cancel = this.timers.after(PAUSE, () => {
      this.run = undefined;
      if (waits) {
        this.onPause();
      }
    });
    return waits ? LONGEST_WAIT : 0;
  }

  stop(): void {
    this.cancel?.();
  }
}

/** The first pokes of a run are followed at once. Then the wait doubles, as when a class is doing a quiz. */
export class PokePace {
  private readonly timers: Timers;
  private count = 0;
  private pullAt = 0;

  constructor(timers: Timers) {
    this.timers = timers;
  }

  /** How long to wait before pulling. */
  next(): number {
    const now = this.timers.now();
    const isNewRun = Math.abs(now - this.pullAt) > LONGEST_WAIT;
    if (isNewRun || now >= this.pullAt + (this.count > PROMPT_POKES ? 0 : SECOND)) {
      this.count = isNewRun ? 1 : this.count + 1;
      const excess = this.count - PROMPT_POKES;
      this.pullAt = now + (excess > 0 ? Math.min(SECOND * 2 ** excess, LONGEST_WAIT) : 0);
    }
    return Math.max(0, this.pullAt - now);
  }
}
