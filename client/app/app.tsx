import { Router } from "@solidjs/router";
import { ErrorBoundary, type JSX, Show } from "solid-js";
import { activeAccount, isOfflineReady, isOutdated, replicaStatus } from "../data/index.ts";
import { SignInScreen } from "../features/sign-in/sign-in-screen.tsx";
import { SwitchBar } from "../features/sign-in/switch-bar.tsx";
import { explain } from "../ui/explain.ts";
import { t } from "../ui/text.ts";
import { Opening, Stopped } from "./opening.tsx";
import { isUsualScreen, ROUTES } from "./routes.tsx";
import { Shell } from "./shell.tsx";

/** A file can fail to load on a first visit, before the service worker has it, or if it is an optional one. */
function explainCrash(error: unknown): string {
  if (!/import|module|preload/i.test(String(error))) {
    return explain(error);
  }
  return isOutdated() ? t.common.updateNeeded : t.errors.byCode.offline;
}

export function App(): JSX.Element {
  const drawsEarly = !!activeAccount() && isUsualScreen(location.pathname) && isOfflineReady();
  const isOpen = (): boolean =>
    drawsEarly ? replicaStatus().kind !== "failed" : replicaStatus().kind === "ready";
  return (
    <ErrorBoundary fallback={(error) => <Stopped text={explainCrash(error)} />}>
      {/* Keyed, so that nothing of one person's screens outlives their session. */}
      <Show when={activeAccount()?.personId} keyed fallback={<SignInScreen />}>
        {(_personId) => (
          <Show when={isOpen()} fallback={<Opening />}>
            <SwitchBar />
            <Router root={Shell}>{ROUTES}</Router>
          </Show>
        )}
      </Show>
    </ErrorBoundary>
  );
}
