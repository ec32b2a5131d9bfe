/** The page's hold on the lesson origin (C4): a hidden frame there, which installs its service worker. */
import { MINUTE, SECOND } from "../../../shared/durations.ts";
import { BRIDGE_PATH, type FromBridge, lessonOriginOf, type Notes } from "../../lesson-origin/protocol.ts";
import { ask } from "../host/solid.ts";

export interface Bridge {
  /** Whether the service worker is there. By then, what this person's lessons left as they closed is stored. */
  ready: Promise<boolean>;
  close(): void;
}

export function openBridge(sittingId = "", onPort?: (port: MessagePort) => void): Bridge {
  const origin = lessonOriginOf(location.origin);
  const frame = document.createElement("iframe");
  const life = new AbortController();
  const ready = new Promise<boolean>((resolve) => {
    let hasSpoken = false;
    let storing: Promise<unknown> = Promise.resolve();
    const hear = (event: MessageEvent<FromBridge>): void => {
      if (event.origin !== origin || event.source !== frame.contentWindow) {
        return;
      }
      hasSpoken = true;
      if (event.data === "ready" || event.data === "failed") {
        void storing.then(() => resolve(event.data === "ready"));
      } else if (typeof event.data === "object") {
        // Those that cannot be stored now stay where they are, for the next bridge.
        storing = storing
          .then(() => ask("storeNotes", event.data as Notes))
          .then(
            (names) => frame.contentWindow?.postMessage(names, origin),
            () => undefined,
          );
      } else if (event.data === "port" && event.ports[0]) {
        onPort?.(event.ports[0]);
      }
    };
    addEventListener("message", hear, { signal: life.signal });
    // The browser's own error page loads too, and says nothing.
    frame.onload = () => setTimeout(() => hasSpoken || resolve(false), 2 * SECOND);
    setTimeout(() => resolve(false), MINUTE);
  });
  frame.hidden = true;
  frame.setAttribute("sandbox", "allow-scripts allow-same-origin");
  frame.src = `${origin}${BRIDGE_PATH}?${sittingId}`;
  document.head.appendChild(frame);
  return {
    ready,
    close() {
      life.abort();
      frame.remove();
    },
  };
}

export function prepareLessonOrigin(): Promise<boolean> {
  const bridge = openBridge();
  return bridge.ready.finally(bridge.close);
}
