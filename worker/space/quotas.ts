import type { SQLWrapper } from "drizzle-orm";
import { type Access, isStaff } from "../../shared/access/access.ts";
import type { Refusal } from "../../shared/collections/collection.ts";
import { erasures } from "../../shared/collections/erasures.ts";
import { DAY } from "../../shared/durations.ts";
import { LIMITS } from "../../shared/limits.ts";
import { SPACE_FULL, type Usage } from "../../shared/storage/usage.ts";
import type { Change } from "../../shared/sync/change.ts";
import { attempt } from "../auth/throttle.ts";
import { Problem } from "../http/problem.ts";
import type { Term } from "./term.ts";

/** Less than this is only remembered, so that a lesson's usual trickle costs no row of its own. */
const WORTH_A_ROW = 32_000;
/** About what a row's own columns and its indexes take. */
const ROW_BYTES = 200;

function bytesIn(changes: readonly Change[]): number {
  const encoder = new TextEncoder();
  return changes.reduce(
    (sum, { values }) => sum + ROW_BYTES + encoder.encode(JSON.stringify(values)).length,
    0,
  );
}

/** A space's quota. Each check throws a `space-full` problem. */
export interface Room {
  requireForRecords(): Promise<void>;
  /** Counts `bytes` as stored, if `needed` would fit. */
  takeForFile(bytes: number, needed?: number): Promise<void>;
  usage(): Promise<Usage>;
}

/** Keeps one pupil, or one runaway lesson, from filling the database that the whole school writes to. */
export class Quotas {
  room: Room | undefined;
  private readonly uncountedByPerson = new Map<string, number>();

  /** Throws a 429 once the day's bytes are used up, or returns what to write. Call it inside `term.exclusively`. */
  async charge(term: Term, { personId, role }: Access, bytes: () => number): Promise<SQLWrapper[]> {
    if (isStaff(role)) {
      return [];
    }
    const cost = (this.uncountedByPerson.get(personId) ?? 0) + bytes();
    if (cost < WORTH_A_ROW) {
      this.uncountedByPerson.set(personId, cost);
      return [];
    }
    const allowance = { subject: `stored by ${personId}`, attempts: LIMITS.bytesPerDay, window: DAY, cost };
    const cause = `One person may store ${LIMITS.bytesPerDay} bytes in a day`;
    const counting = await attempt(term.database, [allowance], term.now(), cause);
    this.uncountedByPerson.delete(personId);
    return counting;
  }
}

/** A refusal and not a 429, which would also hold up the pulls and the other accounts of a shared device (S8). */
export async function chargeForChanges(
  term: Term,
  access: Access,
  changes: Change[],
): Promise<SQLWrapper[] | Refusal> {
  try {
    // A full space must still be able to make room, and to remove somebody.
    if (!changes.every(({ collection, values }) => values.deleted || collection.name === erasures.name)) {
      await term.quotas.room?.requireForRecords();
    }
    return await term.quotas.charge(term, access, () => bytesIn(changes));
  } catch (error) {
    if (error instanceof Problem && (error.status === 429 || error.code === SPACE_FULL)) {
      return { code: error.status === 429 ? "over-quota" : SPACE_FULL, reason: error.message };
    }
    throw error;
  }
}

/** For bytes that go to the bucket, before they go. */
export async function chargeForFile(term: Term, access: Access, bytes: number): Promise<void> {
  await term.quotas.room?.takeForFile(bytes);
  await term.exclusively(async () => {
    const counting = await term.quotas.charge(term, access, () => bytes);
    if (counting.length > 0) {
      await term.write(counting);
    }
  });
}
