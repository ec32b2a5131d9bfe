import { FakeTimers, settle } from "../../testing/fake-timers.ts";
import type { Caller } from "../../testing/school.ts";

/** One clock for the server and every device. It stands still while anything is on a link. */
export class SchoolClock extends FakeTimers {
  private readonly server: Caller;
  private readonly holds: Promise<void>[] = [];
  private told = { time: 0, done: Promise.resolve() as Promise<unknown> };

  constructor(server: Caller) {
    super();
    this.server = server;
  }

  /** Holds the clock until the result is called. */
  hold(): () => void {
    const { promise, resolve } = Promise.withResolvers<void>();
    this.holds.push(promise);
    return resolve;
  }

  /** Gives the server the time, off the counted link. */
  tellServer(): Promise<unknown> {
    if (this.told.time !== this.now()) {
      this.told = { time: this.now(), done: this.server.json("GET", `/clock?now=${this.now()}`) };
    }
    return this.told.done;
  }

  advanceTo(time: number): Promise<void> {
    return this.advance(Math.max(0, time - this.now()));
  }

  protected override async settle(): Promise<void> {
    await settle();
    while (this.holds.length > 0) {
      await Promise.all(this.holds.splice(0));
      // A poke that was sent before the last reply arrives during this round trip.
      await this.server.json("GET", `/clock?now=${this.now()}`);
    }
  }
}
