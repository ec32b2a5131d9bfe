import { eq } from "drizzle-orm";
import { groupBy } from "../../../shared/group-by.ts";
import { accountsTable } from "../replica/schema.ts";
import { getState } from "../replica/state.ts";
import type { Store } from "../replica/store.ts";
import { keysByCollection, layOut, serverVersions, withProvisional } from "../sync/layers.ts";
import { keptKeys } from "./keys-within.ts";
import type { Provisional } from "./schema.ts";

/**
 * An admin also edits rows that she does not keep, and no pull brings those. So her own accepted
 * edits join the server's versions, as they do after a direct reply, or they would leave her screen.
 */
export function keepUnpulled(store: Store, accountId: string, accepted: Provisional[]): void {
  const { replica } = store;
  const account = replica.orm.select().from(accountsTable).where(eq(accountsTable.personId, accountId)).get();
  if (account?.access.role !== "admin") {
    return;
  }
  const epoch = getState(replica, "epoch");
  const editsByRecord = groupBy(accepted, ({ collection, key }) => collection + key);
  for (const [collection, keys] of keysByCollection(accepted)) {
    const kept = keptKeys(replica, account.access, collection, keys);
    const versions = serverVersions(
      replica,
      collection,
      keys.filter((key) => !kept.has(key)),
    );
    for (const [key, version] of versions) {
      const edits = editsByRecord.get(collection.name + key) ?? [];
      const newer = edits.filter(({ lastModified }) => lastModified > (version?.lastModified ?? 0));
      const row = withProvisional(collection, version, newer);
      versions.set(key, row && { ...row, epoch: row.epoch ?? epoch });
    }
    layOut(store, collection, versions);
  }
}
