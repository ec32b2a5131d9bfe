import { useNavigate } from "@solidjs/router";
import { type Accessor, createEffect, createMemo } from "solid-js";
import { activeAccount, callApi, readyValue, run, signOut, useWatch } from "../../data/index.ts";

async function leaveIfErased(): Promise<void> {
  const account = activeAccount();
  const answer =
    account && (await callApi<{ erased?: boolean }>("/api/own-erasure", undefined, account.token));
  if (account && answer?.erased && account.personId === activeAccount()?.personId) {
    await run("eraseSelf", undefined);
    await signOut(account);
  }
}

/** Nothing syncs on a device that holds a former school's data, so it is told why. */
function watchForOtherSpace(): void {
  const navigate = useNavigate();
  const state = useWatch("holdsOtherSpace", () => undefined);
  const isDue = createMemo(() => readyValue(state()));
  createEffect(() => isDue() && navigate("/other-space"));
}

/** When the server stops taking a token, asks whether that is because its holder was erased. */
export function watchForOwnErasure(isSignedOut: Accessor<boolean>): void {
  watchForOtherSpace();
  const isDue = createMemo(isSignedOut);
  // Any other token is refused there too, and the banner already says to sign in again.
  createEffect(() => isDue() && leaveIfErased().catch(() => undefined));
}
