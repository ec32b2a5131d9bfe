import { SECOND } from "../../shared/durations.ts";
import { Problem } from "./problem.ts";

/** `docs/scaling.md` lists these. */
export const CROWD = {
  /** As many as one space's queue holds. */
  syncs: 256,
  /** A request whose caller has gone may be dropped with no `finally`, so places lapse with a device's patience. */
  lapsesAfter: 20 * SECOND,
};

interface Place {
  slug: string;
  since: number;
}

/**
 * The syncs that one Worker instance is passing on. A space's own queue cannot refuse a request that is still
 * waiting for a thread which all spaces share, as they do under `daftari start`.
 */
export class Crowd {
  private readonly now: () => number;
  /** Oldest first. */
  private places: Place[] = [];

  constructor(now: () => number) {
    this.now = now;
  }

  /** A space with no sync here is always let in, so that a busy one cannot shut out the rest. */
  async admit<T>(slug: string, work: () => Promise<T>): Promise<T> {
    const place = { slug, since: this.now() };
    this.places = this.places.filter(({ since }) => place.since - since < CROWD.lapsesAfter);
    if (this.places.length >= CROWD.syncs && this.places.some((other) => other.slug === slug)) {
      const longestWait = place.since - (this.places[0]?.since ?? 0);
      throw new Problem(
        503,
        "busy",
        "The server has too many requests waiting. Nothing was stored. Try again.",
        {
          retryAfter: Math.max(Math.ceil(longestWait / SECOND), 1),
        },
      );
    }
    this.places.push(place);
    try {
      return await work();
    } finally {
      this.places = this.places.filter((other) => other !== place);
    }
  }
}
