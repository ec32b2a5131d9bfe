/** What tabs and the leader's worker say to each other. */
import type { Conditions } from "../conditions.ts";
import type { CommandName, QueryName } from "../repositories/index.ts";

export interface Failure {
  code: string;
  detail: string;
}

export type ReplicaStatus =
  | { kind: "opening"; fraction: number }
  /** `release` is the name that the leading tab gave its worker. */
  | { kind: "ready"; leader: string; release: string }
  | ({ kind: "failed" } & Failure);

export type Ask = { id: number; accountId: string; input: unknown } & (
  | { type: "watch" | "get"; name: QueryName }
  | { type: "run"; name: CommandName }
);

export type ToLeader =
  | Ask
  | { type: "unwatch"; id: number }
  | { type: "conditions"; conditions: Conditions }
  /** The tab has drawn all that it asked this leader for. */
  | { type: "drawn" };

export type Broadcast =
  /** Addressed to one leader, so that its successor does not run a call twice. */
  | { type: "to-leader"; leader: string; tab: string; message: ToLeader }
  | { type: "hello" }
  | { type: "status"; status: ReplicaStatus }
  | { type: "accounts-changed" }
  | { type: "parcels-waiting" };

export type ToTab = { id: number } & ({ result: unknown } | { failure: Failure });
