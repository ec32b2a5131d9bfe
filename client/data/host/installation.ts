/** The page's side of the service worker: working offline, updates and background sync. */
import { createSignal } from "solid-js";
import { HOUR, SECOND } from "../../../shared/durations.ts";
import { LESSON_ORIGIN_CHANNEL } from "../../lesson-origin/protocol.ts";
import { prepareLessonOrigin } from "../playing/lesson-bridge.ts";
import { OUTBOX_SYNC_TAG, PERIODIC_SYNC_TAG, type ReleaseNews } from "./names.ts";

/** Only Chromium has these two, and it may refuse either. */
type Registration = ServiceWorkerRegistration & {
  sync?: { register(tag: string): Promise<void> };
  periodicSync?: { register(tag: string, options: { minInterval: number }): Promise<void> };
};

const RETRY_AFTER = 15 * SECOND;

export const [isOfflineReady, setOfflineReady] = createSignal(!!navigator.serviceWorker?.controller);
export const [isPersistent, setPersistent] = createSignal(false);
const [waitingRelease, setWaitingRelease] = createSignal<ServiceWorker>();
/** Why the last try at updating did nothing. */
export const [areOtherTabsOpen, setOtherTabsOpen] = createSignal(false);
const [isFileGone, setFileGone] = createSignal(false);

export const hasUpdate = (): boolean => waitingRelease() !== undefined;
/** True once this release has asked the server for an optional file that the waiting one has replaced. */
export const isOutdated = (): boolean => isFileGone() && hasUpdate();

/** Reloads into the new release, unless another tab is open: somebody may be working in that. */
export function applyUpdate(): void {
  setOtherTabsOpen(false);
  waitingRelease()?.postMessage("take over");
}

/** Asks the browser not to evict this site's data when the phone runs short. */
export async function askToPersist(): Promise<void> {
  setPersistent((await navigator.storage.persist?.().catch(() => false)) ?? false);
}

export async function askForBackgroundSync(): Promise<void> {
  const registration: Registration | undefined = await navigator.serviceWorker?.ready;
  await registration?.sync?.register(OUTBOX_SYNC_TAG).catch(() => undefined);
}

async function register(): Promise<void> {
  const registration: Registration = await navigator.serviceWorker.register("/service-worker.js");
  const followInstall = (): void => {
    const { installing } = registration;
    installing?.addEventListener("statechange", () => {
      if (installing.state === "installed" && registration.active) {
        setWaitingRelease(installing);
      } else if (installing.state === "redundant" && !registration.active) {
        setTimeout(keepRegistering, RETRY_AFTER);
      }
    });
  };
  setWaitingRelease((registration.active && registration.waiting) ?? undefined);
  setOfflineReady(!!registration.active);
  registration.addEventListener("updatefound", followInstall);
  followInstall();
  await navigator.serviceWorker.ready;
  await registration.periodicSync
    ?.register(PERIODIC_SYNC_TAG, { minInterval: 12 * HOUR })
    .catch(() => undefined);
}

/** A first install that a poor link cuts short goes on from the files that it has. */
function keepRegistering(): void {
  register().catch(() => isOfflineReady() || setTimeout(keepRegistering, RETRY_AFTER));
}

/** A kept lesson needs the lesson origin's service worker, which only a page can install. */
function prepareLessonOriginWhenAsked(): void {
  const channel = new BroadcastChannel(LESSON_ORIGIN_CHANNEL);
  let isPreparing = false;
  channel.onmessage = async ({ data }) => {
    if (data === "prepare" && !isPreparing) {
      isPreparing = true;
      const prepared = prepareLessonOrigin();
      channel.postMessage(await prepared.catch(() => false));
      isPreparing = false;
    }
  };
}

export function install(): void {
  prepareLessonOriginWhenAsked();
  if (import.meta.env.DEV || !navigator.serviceWorker) {
    return;
  }
  let wasControlled = !!navigator.serviceWorker.controller;
  navigator.serviceWorker.addEventListener("controllerchange", () => {
    if (wasControlled) {
      location.reload();
    }
    wasControlled = true;
    setOfflineReady(true);
  });
  navigator.serviceWorker.onmessage = ({ data }: MessageEvent<ReleaseNews>) => {
    if (data === "other tabs") {
      setOtherTabsOpen(true);
    } else {
      setFileGone(true);
      navigator.serviceWorker.ready.then((registration) => registration.update()).catch(() => undefined);
    }
  };
  keepRegistering();
}
