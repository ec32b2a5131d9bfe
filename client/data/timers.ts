export type Cancel = () => void;

/** Time and chance, passed in so that a simulation can supply its own. */
export interface Timers {
  /** The device's clock, which may be wrong and may jump. */
  now(): number;
  after(delay: number, act: () => void): Cancel;
  random(): number;
}

export const REAL_TIMERS: Timers = {
  now: () => Date.now(),
  after(delay, act) {
    const timer = setTimeout(act, delay);
    return () => clearTimeout(timer);
  },
  random: () => Math.random(),
};

export interface Backoff {
  first: number;
  max: number;
}

/** Doubles with each attempt. Half of it is random, so that a school's phones do not retry together. */
export function backoffDelay({ first, max }: Backoff, attempt: number, random: number): number {
  return Math.round((Math.min(max, first * 2 ** (attempt - 1)) * (1 + random)) / 2);
}

/** Resolves when the work has ended, well or badly, or when the time is up. The work goes on. */
export function settledWithin(timers: Timers, delay: number, work: Promise<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const cancel = timers.after(delay, resolve);
    void work.then(cancel, cancel).then(resolve);
  });
}
