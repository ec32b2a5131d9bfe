import { and, eq, gt } from "drizzle-orm";
import { forgetOutdated } from "../nearby/notices.ts";
import { withdraw } from "../nearby/provisional.ts";
import { ownEnvelopesTable, provisionalTable } from "../nearby/schema.ts";
import { aliasesTable } from "../replica/schema.ts";
import { getState, setState } from "../replica/state.ts";
import type { Store } from "../replica/store.ts";
import { rewind } from "./cursors.ts";
import { resendAfter } from "./outbox.ts";
import { forgetLists } from "./stored-lists.ts";
import { hearOf, keepAlsoSeen, newestHeard } from "./vouching.ts";

/**
 * S11: the server has lost part of the history that this device saw. Rows stay on screen until
 * fresh pulls confirm or drop them; cursors, aliases and validators mean nothing any more.
 */
export function beginEpoch(store: Store, named: number): void {
  const { replica } = store;
  // Something that the device heard of is missing, whatever the server names, or this would never end.
  const survivor = Math.min(named, newestHeard(replica) - 1);
  replica.transaction(() => {
    setState(replica, "epoch", getState(replica, "epoch") + 1);
    setState(replica, "seen", resendAfter(store, survivor));
    setState(replica, "carriedThrough", 0);
    keepAlsoSeen(replica, (commit) => commit <= survivor);
    // It tells the server that what is sent from now on has overtaken nothing before that commit (S9).
    if (named > 0 && named === survivor) {
      hearOf(replica, named);
    }
    replica.orm.delete(aliasesTable).run();
    // Their receipts may be from the lost history.
    replica.orm.delete(ownEnvelopesTable).run();
    withdraw(store, and(eq(provisionalTable.peerId, ""), gt(provisionalTable.through, survivor)));
    forgetOutdated(replica);
    forgetLists(replica);
    rewind(replica, undefined, { since: 0 });
  });
}
