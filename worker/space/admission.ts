import { SECOND } from "../../shared/durations.ts";
import { busy, type Problem } from "../http/problem.ts";

/** `docs/scaling.md` lists these. */
export const ADMISSION = {
  /** D1 runs one query at a time, so more would only hold more pages in memory. */
  mostAtOnce: 8,
  fewestAtOnce: 2,
  /** Work that takes longer shows a database that is behind. More at once would make all of them late. */
  promptWork: SECOND,
  waiting: 256,
  /** Characters in the bodies of all that wait. */
  waitingBulk: 8_000_000,
  /** Half of a device's patience, so that no work is done for one that has given up. */
  longestWait: 10 * SECOND,
  longestRetryAfter: 30 * SECOND,
};

interface Waiter {
  arrived: number;
  bulk: number;
  admit(): void;
  refuse(problem: Problem): void;
}

/** Lets a few requests at the database at once, queues a bounded number in order, and turns the rest away. */
export class Admission {
  private readonly now: () => number;
  private readonly queue: Waiter[] = [];
  private running = 0;
  /** As in TCP, it starts small, grows by one while work is prompt, and is halved when it is not. */
  private places = ADMISSION.fewestAtOnce;
  private bulk = 0;
  /** A moving average of how long a request works for. */
  private workTime = 0;

  constructor(now: () => number) {
    this.now = now;
  }

  /** Rejects with a 503 before `work` begins, or not at all. `body` is what the request holds while it waits. */
  async run<T>(work: () => Promise<T>, body?: unknown): Promise<T> {
    if (this.running < this.places) {
      this.running++;
    } else {
      await this.wait(JSON.stringify(body ?? "").length);
    }
    const began = this.now();
    try {
      return await work();
    } finally {
      this.finished(this.now() - began);
    }
  }

  private wait(bulk: number): Promise<void> {
    this.dropStale();
    const isFull = this.queue.length >= ADMISSION.waiting || this.bulk + bulk > ADMISSION.waitingBulk;
    if (isFull || this.backlog > ADMISSION.longestWait) {
      return Promise.reject(this.overloaded());
    }
    this.bulk += bulk;
    return new Promise((admit, refuse) => this.queue.push({ arrived: this.now(), bulk, admit, refuse }));
  }

  private finished(duration: number): void {
    const { fewestAtOnce, mostAtOnce, promptWork } = ADMISSION;
    const places = duration > promptWork ? Math.floor(this.places / 2) : this.places + 1;
    this.places = Math.min(Math.max(places, fewestAtOnce), mostAtOnce);
    this.workTime += (duration - this.workTime) / 4;
    this.running--;
    this.dropStale();
    // Places are counted as taken here and now, so that a newcomer cannot take one first.
    while (this.running < this.places && this.queue.length > 0) {
      this.running++;
      this.dequeue()?.admit();
    }
  }

  /** With no timer, which would keep the coordinator from hibernating. */
  private dropStale(): void {
    const earliest = this.now() - ADMISSION.longestWait;
    while (this.queue[0] && this.queue[0].arrived < earliest) {
      this.dequeue()?.refuse(this.overloaded());
    }
  }

  private dequeue(): Waiter | undefined {
    const waiter = this.queue.shift();
    this.bulk -= waiter?.bulk ?? 0;
    return waiter;
  }

  /** About how long those who are waiting will take. */
  private get backlog(): number {
    return (this.queue.length * this.workTime) / this.places;
  }

  private overloaded(): Problem {
    const delay = Math.min(Math.max(this.backlog, SECOND), ADMISSION.longestRetryAfter);
    const detail = "The space has too many requests waiting. Nothing was stored. Try again.";
    return busy(detail, Math.ceil(delay / SECOND));
  }
}
