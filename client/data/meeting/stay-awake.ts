import { onCleanup } from "solid-js";

/** Keeps the screen on for as long as the calling scope lives. A phone that sleeps drops its connections. */
export function stayAwake(): void {
  let lock: Promise<WakeLockSentinel | undefined> | undefined;
  // The browser lets go of it whenever the page is hidden, and may refuse it to save the battery.
  const request = (): void => {
    if (!document.hidden) {
      lock = navigator.wakeLock?.request().catch(() => undefined);
    }
  };
  request();
  document.addEventListener("visibilitychange", request);
  onCleanup(() => {
    document.removeEventListener("visibilitychange", request);
    void lock?.then((held) => held?.release());
  });
}
