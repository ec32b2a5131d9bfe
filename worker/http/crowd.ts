import { SECOND } from "../../shared/durations.ts";
import { busy } from "./problem.ts";

/** `docs/scaling.md` lists these. */
export const CROWD = {
  syncs: 128,
  /** What a space may have however many the others have, so that a busy one cannot shut out the rest. */
  ofEachSpace: 4,
  /** No more of one session's count, so that nobody can make a crowd alone. */
  ofOneSession: 4,
  /** A request whose caller has gone may be dropped with no `finally`, so places lapse with a device's patience. */
  lapsesAfter: 20 * SECOND,
};

interface Place {
  slug: string;
  session: string | null;
  since: number;
}

/**
 * The syncs and opening sockets that one Worker instance is passing on. A space's own queue cannot refuse a
 * request that is still waiting for a thread which all spaces share, as they do under `daftari start`.
 */
export class Crowd {
  private readonly now: () => number;
  /** Oldest first. */
  private places: Place[] = [];

  constructor(now: () => number) {
    this.now = now;
  }

  /** Rejects with a 503 before `work` begins, or not at all. */
  async admit<T>(slug: string, { headers }: Request, work: () => Promise<T>): Promise<T> {
    const session =
      headers.get("Authorization") ?? headers.get("Sec-WebSocket-Protocol") ?? headers.get("Cookie");
    const place = { slug, session, since: this.now() };
    this.places = this.places.filter(({ since }) => place.since - since < CROWD.lapsesAfter);
    const ofSpace = this.places.filter((other) => other.slug === slug);
    if (this.places.length >= CROWD.syncs && ofSpace.length >= CROWD.ofEachSpace) {
      const longestWait = place.since - (ofSpace[0]?.since ?? 0);
      const detail = "The server has too many requests waiting. Nothing was stored. Try again.";
      throw busy(detail, Math.max(Math.ceil(longestWait / SECOND), 1));
    }
    if (ofSpace.filter((other) => other.session === session).length < CROWD.ofOneSession) {
      this.places.push(place);
    }
    try {
      return await work();
    } finally {
      this.places = this.places.filter((other) => other !== place);
    }
  }
}
