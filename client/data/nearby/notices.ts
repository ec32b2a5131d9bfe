import { eq, isNotNull, lt, sql } from "drizzle-orm";
import type { Certificate } from "../../../shared/nearby/certificate.ts";
import { NEARBY_LIMITS } from "../../../shared/nearby/limits.ts";
import type { Notices } from "../../../shared/sync/protocol.ts";
import type { Replica } from "../replica/replica.ts";
import { getState, setState } from "../replica/state.ts";
import { noticesTable } from "./schema.ts";

export type Standing = "good" | "outdated" | "revoked";

/** What a request asks for. A device with no certificate meets nobody, and needs none. */
export function noticesWanted(replica: Replica, accountId: string): number | undefined {
  const isCertified = replica.run("select 1 from credentials where account_id = ?", [accountId]).rows.length;
  return isCertified ? getState(replica, "notices") : undefined;
}

export function storeNotices(replica: Replica, { through, revoked, outdated }: Notices, heard: number): void {
  const notices = [
    ...revoked.map((serial) => [serial]),
    ...outdated.map((each) => [each.serial, each.changed]),
  ];
  replica.orm.run(sql`insert into ${noticesTable} (serial, outdated, heard)
    select value ->> 0, value ->> 1, ${heard} from json_each(${JSON.stringify(notices)}) where true
    on conflict do update set outdated = max(outdated, excluded.outdated), heard = excluded.heard`);
  replica.orm
    .delete(noticesTable)
    .where(lt(noticesTable.heard, heard - NEARBY_LIMITS.certificateLasts))
    .run();
  setState(replica, "notices", through);
}

/** After a restore, permissions may be earlier ones again. What was revoked stays so. */
export function forgetOutdated(replica: Replica): void {
  replica.orm.delete(noticesTable).where(isNotNull(noticesTable.outdated)).run();
  setState(replica, "notices", 0);
}

/** Expiry goes by the server's last word on the time, so a wrong clock shuts nobody out (S9). */
export function standingOf(replica: Replica, { serial, access, expires }: Certificate): Standing {
  const notice = replica.orm.select().from(noticesTable).where(eq(noticesTable.serial, serial)).get();
  if (notice?.outdated === null) {
    return "revoked";
  }
  const isOld = access.changed < (notice?.outdated ?? 0) || expires < getState(replica, "clock").floor;
  return isOld ? "outdated" : "good";
}
