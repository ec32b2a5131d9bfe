import { usePreloadRoute } from "@solidjs/router";
import { type Accessor, createEffect, createMemo, createSignal, onCleanup } from "solid-js";
import { isOfflineReady } from "../../data/index.ts";
import { nextLull } from "../../ui/lull.ts";

/** Long enough for the list to be painted, and too short to be noticed. */
const SETTLES_AFTER = 150;

const [isSettled, setSettled] = createSignal(false);

/** True from a moment after the page's first register is drawn. Between a register's first taps, it gets its report ready. */
export function afterDrawing(hasLoaded: Accessor<boolean>, reportPath: Accessor<string>): Accessor<boolean> {
  const preload = usePreloadRoute();
  const hasEverLoaded = createMemo((before) => before || hasLoaded(), false);
  let isOpen = true;
  onCleanup(() => {
    isOpen = false;
  });

  async function settle(): Promise<void> {
    setSettled(true);
    for (const preloadData of [false, true]) {
      await nextLull();
      if (isOpen && isOfflineReady()) {
        preload(reportPath(), { preloadData });
      }
    }
  }

  createEffect(() => hasEverLoaded() && requestAnimationFrame(() => setTimeout(settle, SETTLES_AFTER)));
  return isSettled;
}
