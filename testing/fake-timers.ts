import type { Cancel, Timers } from "../client/data/timers.ts";

/** Lets promises and streams that are ready run to their end. */
export function settle(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

/** Time that passes only when told to. The wall clock can be set apart from it, as on a real phone. */
export class FakeTimers implements Timers {
  /** What is added to the elapsed time to give `now`. */
  clockOffset = Date.UTC(2026, 0, 5, 8);
  private elapsed = 0;
  private readonly pending = new Set<{ at: number; act: () => void }>();

  now(): number {
    return this.clockOffset + this.elapsed;
  }

  random(): number {
    return 1;
  }

  after(delay: number, act: () => void): Cancel {
    const timer = { at: this.elapsed + delay, act };
    this.pending.add(timer);
    return () => this.pending.delete(timer);
  }

  /** What must be over before time moves on. */
  protected settle(): Promise<void> {
    return settle();
  }

  async advance(duration: number): Promise<void> {
    const end = this.elapsed + duration;
    for (;;) {
      await this.settle();
      const [next] = [...this.pending].filter(({ at }) => at <= end).sort((a, b) => a.at - b.at);
      if (!next) {
        break;
      }
      this.pending.delete(next);
      this.elapsed = next.at;
      next.act();
    }
    this.elapsed = end;
  }
}
