import { type Accessor, createEffect } from "solid-js";
import { isOfflineReady } from "../../data/index.ts";

const KEY = "readyToMeet";
let isFetching = false;

/** Once for each release, as soon as the app is installed. `lastFault` changes when the link may be back. */
export function getReadyToMeet(lastFault: Accessor<unknown>): void {
  createEffect(() => {
    if (isOfflineReady() && !lastFault() && !isFetching && localStorage.getItem(KEY) !== import.meta.url) {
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
