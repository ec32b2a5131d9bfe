/** Held by the tab whose worker has the replica open. */
export const REPLICA_LOCK = "daftari-replica";
/** Held by the service worker while it sends, and taken by the app before it trusts what that left. */
export const PARCELS_LOCK = "daftari-parcels";

export const OUTBOX_SYNC_TAG = "outbox";
export const PERIODIC_SYNC_TAG = "refresh";

/** What a service worker tells a page: it will not take over yet, or the server no longer has a file of its release. */
export type ReleaseNews = "other tabs" | "outdated";

/** Tabs and the leader's worker all listen here. */
export const SHARED_CHANNEL = "daftari";

/** The name of a tab's own channel, and of the lock whose release shows that it has closed. */
export function tabName(tab: string): string {
  return `daftari-tab-${tab}`;
}
