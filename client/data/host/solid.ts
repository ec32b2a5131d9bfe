/** The repositories, as Solid sees them. */
import { hashKey, keepPreviousData, QueryClient, skipToken, useQuery } from "@tanstack/solid-query";
import {
  type Accessor,
  createComputed,
  createEffect,
  createMemo,
  createRoot,
  createSignal,
  onCleanup,
} from "solid-js";
import { activeAccount, loadAccounts, openSession } from "../accounts/session.ts";
import { DataError } from "../data-error.ts";
import type { Snapshot } from "../repositories/context.ts";
import type { CommandName, InputOf, QueryName, ResultOf } from "../repositories/index.ts";
import { type Emitted, type ScreenState, screenStateOf } from "../screen-state.ts";
import type { Cancel } from "../timers.ts";
import "./built-ins.ts";
import { askForBackgroundSync, install } from "./installation.ts";
import type { ReplicaStatus } from "./messages.ts";
import { Tab, type WorkerSource } from "./tab.ts";

export const [replicaStatus, setReplicaStatus] = createSignal<ReplicaStatus>({
  kind: "opening",
  fraction: 0,
});
const [runningCommands, setRunningCommands] = createSignal(0);
/** True from a write that failed for want of space until one succeeds. */
export const [isDeviceFull, setDeviceFull] = createSignal(false);
export const isSaving = (): boolean => runningCommands() > 0;

const queryClient = new QueryClient();
/** Watches that were started for a screen that has yet to open, by the hash of their keys. */
const ahead = new Map<string, Cancel>();
let tab: Tab;

/** `source` comes from the entry point, so that a change to the worker leaves the screens' files as they are. */
export async function startData(source: WorkerSource): Promise<void> {
  let installed = false;
  tab = new Tab(source, {
    status(status) {
      // A change of leader is brief, and the screens keep what they show meanwhile.
      if (status.kind !== "opening" || replicaStatus().kind !== "ready") {
        setReplicaStatus(status);
      }
      // After SQLite, so that the two downloads do not compete, and the second finds it in the cache.
      if (status.kind !== "opening" && !installed) {
        installed = true;
        install();
      }
    },
    accountsChanged: () => void loadAccounts(),
    parcelsWaiting: () => void askForBackgroundSync(),
  });
  await openSession(() => tab.broadcast({ type: "accounts-changed" }));
  // Nothing that one person was shown stays in memory for the next.
  createRoot(() => {
    const activeId = createMemo(() => activeAccount()?.personId);
    createEffect(() => {
      const id = activeId();
      for (const stop of ahead.values()) {
        stop();
      }
      ahead.clear();
      queryClient.removeQueries({ predicate: ({ queryKey }) => queryKey[0] !== id });
    });
  });
}

interface WatchOptions<T> {
  isEmpty?: (value: T) => boolean;
  /** Goes on showing the last result while that for a new input loads. */
  keepPrevious?: boolean;
}

function feed(key: readonly [accountId: string, name: QueryName, input: unknown]): Cancel {
  const [accountId, name, input] = key;
  const started = ahead.get(hashKey(key));
  if (started) {
    ahead.delete(hashKey(key));
    return started;
  }
  return tab.ask({ type: "watch", accountId, name, input }, (reply) => {
    queryClient.setQueryData(key, "failure" in reply ? { failure: reply.failure } : reply.result);
  });
}

/** D1: a repository's stream, through Solid Query, as a screen's state. Rows are reconciled by `id`. */
export function useWatch<Name extends QueryName>(
  name: Name,
  input: Accessor<InputOf<Name>>,
  { isEmpty, keepPrevious }: WatchOptions<ResultOf<Name>> = {},
): Accessor<ScreenState<ResultOf<Name>>> {
  const accountId = activeAccount()?.personId ?? "";
  const queryKey = createMemo(() => [accountId, name, input()] as const, undefined, {
    equals: (a, b) => JSON.stringify(a) === JSON.stringify(b),
  });
  // Not an effect, so that the worker runs the query while the page builds the rest of the screen.
  createComputed(() => onCleanup(feed(queryKey())));
  const query = useQuery<Emitted<ResultOf<Name>>>(
    () => ({
      queryKey: queryKey(),
      queryFn: skipToken,
      reconcile: "id",
      placeholderData: keepPrevious ? keepPreviousData : undefined,
    }),
    () => queryClient,
  );
  return createMemo(() => screenStateOf(query.data, isEmpty));
}

/** Long enough for a finger to lift. */
const WATCH_AHEAD_FOR = 1000;

/** What the screens that are open were last shown. */
export function lastShown<Name extends QueryName>(
  name: Name,
  input: InputOf<Name>,
): ResultOf<Name> | undefined {
  const emitted = queryClient.getQueryData<Emitted<ResultOf<Name>>>([activeAccount()?.personId, name, input]);
  return emitted && "value" in emitted ? emitted.value : undefined;
}

/** Starts a watch for a screen to take over if it opens. If it does not, nothing stale is left for it. */
export function watchAhead<Name extends QueryName>(name: Name, input: InputOf<Name>): void {
  const queryKey = [activeAccount()?.personId ?? "", name, input] as const;
  const hash = hashKey(queryKey);
  const end = feed(queryKey);
  // A function of its own, to tell this call from a later one that took the watch over.
  const stop = (): void => end();
  ahead.set(hash, stop);
  setTimeout(() => {
    if (ahead.get(hash) !== stop) {
      return;
    }
    ahead.delete(hash);
    stop();
    queryClient.removeQueries({
      queryKey,
      exact: true,
      predicate: (query) => query.getObserversCount() === 0,
    });
  }, WATCH_AHEAD_FOR);
}

function call(
  question: { type: "get"; name: QueryName } | { type: "run"; name: CommandName },
  input: unknown,
  accountId = activeAccount()?.personId ?? "",
): Promise<unknown> {
  return new Promise((resolve, reject) => {
    tab.ask({ ...question, accountId, input }, (reply) =>
      "failure" in reply
        ? reject(new DataError(reply.failure.code, reply.failure.detail))
        : resolve(reply.result),
    );
  });
}

/** D2: the freshest answer that can be had quickly. */
export function get<Name extends QueryName>(
  name: Name,
  input: InputOf<Name>,
): Promise<Snapshot<ResultOf<Name>>> {
  return call({ type: "get", name }, input) as Promise<Snapshot<ResultOf<Name>>>;
}

/** A hidden tab paints nothing, and must still save. */
const LONGEST_FRAME = 100;

function nextPaint(): Promise<void> {
  return new Promise((resolve) => {
    requestAnimationFrame(() => setTimeout(resolve));
    setTimeout(resolve, LONGEST_FRAME);
  });
}

/**
 * D3: resolves when the change is on disk, and rejects with a `DataError` if it is not. With `afterPaint`,
 * the screen shows the tap first: on a phone with few cores, saving would slow that down.
 */
export async function run<Name extends CommandName>(
  name: Name,
  input: InputOf<Name>,
  { afterPaint = false } = {},
): Promise<ResultOf<Name>> {
  const accountId = activeAccount()?.personId;
  setRunningCommands((count) => count + 1);
  try {
    if (afterPaint) {
      await nextPaint();
    }
    const result = await call({ type: "run", name }, input, accountId);
    setDeviceFull(false);
    return result as ResultOf<Name>;
  } catch (error) {
    setDeviceFull((full) => full || (error instanceof DataError && error.code === "device-full"));
    throw error;
  } finally {
    setRunningCommands((count) => count - 1);
  }
}

/** Runs a command that saves none of the person's work, so it neither shows "Saving" nor clears "device full". */
export function ask<Name extends CommandName>(name: Name, input: InputOf<Name>): Promise<ResultOf<Name>> {
  return call({ type: "run", name }, input) as Promise<ResultOf<Name>>;
}
