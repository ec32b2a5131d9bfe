import { type Accessor, createEffect, createSignal, onCleanup } from "solid-js";
import type { ImportError } from "../../../shared/content/import/import-error.ts";
import type { Feed } from "../../../shared/opds/feed.ts";
import { DataError } from "../../data/index.ts";
import { watchFeed } from "../../data/library/for-screens.ts";
import { explain } from "../../ui/explain.ts";
import { phrase, t } from "../../ui/text.ts";

/** D5. A page that was seen before stays on screen, `stale`, when it cannot be checked. */
export type FeedState =
  { kind: "loading" } | { kind: "ready"; feed: Feed; stale?: string } | { kind: "failed"; message: string };

export function explainOutside(error: unknown): string {
  if (error instanceof DataError && error.code === "not-importable") {
    const { fault, subject } = error.cause as ImportError;
    return t.publishing.faults[fault](phrase(subject));
  }
  const isUnreadable = error instanceof DataError && error.code === "unreadable-feed";
  return isUnreadable ? t.library.unreadable(phrase(error.message)) : explain(error);
}

export function useFeed(address: Accessor<string>): [state: Accessor<FeedState>, retry: () => void] {
  const [state, setState] = createSignal<FeedState>({ kind: "loading" });
  const [tries, setTries] = createSignal(0);
  createEffect(() => {
    tries();
    const leaving = new AbortController();
    onCleanup(() => leaving.abort());
    setState({ kind: "loading" });
    const show = (feed: Feed): void => void (leaving.signal.aborted || setState({ kind: "ready", feed }));
    watchFeed(address(), leaving.signal, show).catch((error: unknown) => {
      if (!leaving.signal.aborted) {
        const message = explainOutside(error);
        setState((now) => (now.kind === "ready" ? { ...now, stale: message } : { kind: "failed", message }));
      }
    });
  });
  return [state, () => setTries(tries() + 1)];
}
