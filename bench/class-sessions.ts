import type { Account } from "../client/data/accounts/account.ts";
import type { TabletNews } from "../shared/accounts/replies.ts";
import { Caller } from "../testing/school.ts";

/** A session for each pupil of a class, by way of its tablet. A password would cost each two scrypts. */
export async function pupilSessions(staff: Caller, classId: string): Promise<Account[]> {
  const { key } = await staff.json<{ key: string }>("POST", `/api/classes/${classId}/tablets`, { name: "T" });
  const tablet = new Caller(staff.fetch, staff.origin, { ...staff.account, token: key });
  const { roster } = await tablet.json<TabletNews>("POST", "/api/tablet/news", {});
  return (roster?.pupils ?? []).map(({ lock: _, ...account }) => account);
}
