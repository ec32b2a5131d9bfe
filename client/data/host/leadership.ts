import { SECOND } from "../../../shared/durations.ts";
import { REPLICA_LOCK, tabName } from "./names.ts";

const RETRY_AFTER = 5 * SECOND;

function aborted(signal: AbortSignal): Promise<void> {
  return new Promise((resolve) =>
    signal.aborted ? resolve() : signal.addEventListener("abort", () => resolve()),
  );
}

/** Resolves once the lock that marks this tab as alive is held. It is let go when `signal` aborts. */
export function markAlive(tab: string, signal: AbortSignal): Promise<void> {
  return new Promise((held) => {
    void navigator.locks.request(tabName(tab), () => {
      held();
      return aborted(signal);
    });
  });
}

/**
 * Queues for the replica's lock, and runs the worker while this tab has it. Ending the worker at
 * any moment is safe: SQLite rolls back what was not committed, and tabs repeat unanswered calls.
 */
export async function standForLeader(
  spawn: () => Worker,
  signal: AbortSignal,
  onUnloadable: () => void,
): Promise<void> {
  const lead = async (): Promise<void> => {
    const worker = spawn();
    let ending: unknown;
    const failed = new Promise<void>((resolve) => {
      worker.onmessage = ({ data }) => {
        ending = data;
        if (data === "unloadable") {
          onUnloadable();
        }
        resolve();
      };
      worker.onerror = (event) => {
        // A plain event means that the script did not load. An error thrown later is not fatal.
        if (!(event instanceof ErrorEvent)) {
          onUnloadable();
          resolve();
        }
      };
    });
    await Promise.race([failed, aborted(signal)]);
    worker.terminate();
    if (ending === "again" && !signal.aborted) {
      await lead();
    }
  };
  while (!signal.aborted) {
    await navigator.locks.request(REPLICA_LOCK, { signal }, lead).catch(() => undefined);
    await new Promise((resolve) => setTimeout(resolve, RETRY_AFTER));
  }
}

/** A tab that is already standing, because `head-start.ts` ran before the app. */
export interface HeadStart {
  life: AbortController;
  onUnloadable?: () => void;
}

/** Takes over from the head start, if there was one and it has not ended. */
export function keepStanding(spawn: () => Worker, signal: AbortSignal, onUnloadable: () => void): void {
  const { headStart } = globalThis as { headStart?: HeadStart };
  if (headStart && !headStart.life.signal.aborted) {
    headStart.onUnloadable = onUnloadable;
    signal.addEventListener("abort", () => headStart.life.abort());
  } else {
    void standForLeader(spawn, signal, onUnloadable);
  }
}
