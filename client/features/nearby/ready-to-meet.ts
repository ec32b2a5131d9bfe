import { type Accessor, createEffect, createSignal } from "solid-js";
import { SECOND } from "../../../shared/durations.ts";
import { isOfflineReady } from "../../data/index.ts";

const KEY = "readyToMeet";
/** An app that is already installed opens first, and finds out whether it has a link. */
const AFTER_OPENING = 5 * SECOND;
let isFetching = false;

/** Once for each release, as soon as the app is installed. `lastFault` changes when the link may be back. */
export function getReadyToMeet(lastFault: Accessor<unknown>): void {
  const [isOpening, setOpening] = createSignal(isOfflineReady());
  setTimeout(() => setOpening(false), AFTER_OPENING);
  createEffect(() => {
    const isDue = isOfflineReady() && !isOpening() && !lastFault();
    if (isDue && !isFetching && localStorage.getItem(KEY) !== import.meta.url) {
      isFetching = true;
      import("./nearby-screen.tsx")
        .then(({ fetchWhatMeetingsNeed }) => fetchWhatMeetingsNeed())
        .then(() => localStorage.setItem(KEY, import.meta.url))
        .catch(() => undefined)
        .finally(() => {
          isFetching = false;
        });
    }
  });
}
