import "../data/host/built-ins.ts";
import { OUTBOX_SYNC_TAG, PERIODIC_SYNC_TAG, type ReleaseNews } from "../data/host/names.ts";
import { dropOlderReleases, serveStored, storedPathFor, storeRelease } from "./app-files.ts";
import { sendParcels } from "./send-parcels.ts";

declare const self: ServiceWorkerGlobalScope;

type SyncEvent = ExtendableEvent & { tag: string };

self.addEventListener("install", (event) => event.waitUntil(storeRelease()));

self.addEventListener("activate", (event) =>
  event.waitUntil(dropOlderReleases().then(() => self.clients.claim())),
);

const allTabs = (): Promise<readonly Client[]> => self.clients.matchAll({ includeUncontrolled: true });

function tell(tabs: readonly Client[], news: ReleaseNews): void {
  for (const tab of tabs) {
    tab.postMessage(news);
  }
}

// A new release waits until every tab has closed, or until somebody asks for it in the only one.
self.addEventListener("message", (event) => {
  if (event.data === "take over") {
    event.waitUntil(
      allTabs().then((tabs) =>
        tabs.length > 1 ? tell([event.source as Client], "other tabs") : self.skipWaiting(),
      ),
    );
  }
});

self.addEventListener("fetch", (event) => {
  const path = storedPathFor(event.request);
  if (path) {
    event.respondWith(
      serveStored(path, event).then(async (response) => {
        if (response.status === 404) {
          tell(await allTabs(), "outdated");
        }
        return response;
      }),
    );
  }
});

for (const [type, tag] of [
  ["sync", OUTBOX_SYNC_TAG],
  ["periodicsync", PERIODIC_SYNC_TAG],
] as const) {
  self.addEventListener(type, (event) => {
    if ((event as SyncEvent).tag === tag) {
      (event as SyncEvent).waitUntil(sendParcels({ refresh: type === "periodicsync" }));
    }
  });
}
