import { type ClockCorrection, UNCORRECTED } from "../../../shared/sync/clock.ts";
import type { Replica } from "./replica.ts";

export interface State {
  /** Goes up by one whenever the server turns out to have been restored (S11). */
  epoch: number;
  /** The newest commit that any reply has named. */
  seen: number;
  /** Commits that only carriers have named, and the last of those that came with rows. */
  alsoSeen: number[];
  carriedThrough: number;
  /** The last notice about certificates that this device has. */
  notices: number;
  /** This replica's name among its peers, and the number of its last letter. */
  lastLetter: { log: string; number: number } | false;
  clock: ClockCorrection;
  /** The last `stored` that this device gave out (S1). */
  stored: number;
  /** The collections and fields that the release which made the cursors knew. */
  knownFields: string;
  /** Set while rows may be held that nobody here can read any more. */
  pruneDue: boolean;
  /** Rows received and expected, while a pull is taking more than one page. */
  progress: { done: number; total: number } | false;
  dataSaver: boolean;
  /** The user's word on whether the link is paid for, where the browser cannot tell. */
  metering: "automatic" | "metered" | "unmetered";
}

const INITIAL: State = {
  epoch: 1,
  seen: 0,
  alsoSeen: [],
  carriedThrough: 0,
  notices: 0,
  lastLetter: false,
  clock: UNCORRECTED,
  stored: 0,
  knownFields: "",
  pruneDue: false,
  progress: false,
  dataSaver: false,
  metering: "automatic",
};

// Plain SQL: these run many times for each tap, and building a query costs more than running it.
const SELECT = "select value from state where name = ?";
const UPSERT = `insert into state (name, value) values (?, ?)
  on conflict (name) do update set value = excluded.value where value <> excluded.value`;

/** Each value is watched by itself: every write moves `stored`, which no screen shows. */
export function getState<Name extends keyof State>(replica: Replica, name: Name): State[Name] {
  const text = replica.run(SELECT, [name], `state.${name}`).rows[0]?.[0];
  return text === undefined ? INITIAL[name] : JSON.parse(String(text));
}

export function setState<Name extends keyof State>(replica: Replica, name: Name, value: State[Name]): void {
  if (replica.run(UPSERT, [name, JSON.stringify(value)]).changes > 0) {
    replica.touch(`state.${name}`);
  }
}
