import { type Accessor, createEffect, createMemo } from "solid-js";
import { activeAccount, callApi, run, signOut } from "../../data/index.ts";

async function leaveIfErased(): Promise<void> {
  const account = activeAccount();
  const answer =
    account && (await callApi<{ erased?: boolean }>("/api/own-erasure", undefined, account.token));
  if (account && answer?.erased && account.personId === activeAccount()?.personId) {
    await run("eraseSelf", undefined);
    await signOut(account);
  }
}

/** When the server stops taking a token, asks whether that is because its holder was erased. */
export function watchForOwnErasure(isSignedOut: Accessor<boolean>): void {
  const isDue = createMemo(isSignedOut);
  // Any other token is refused there too, and the banner already says to sign in again.
  createEffect(() => isDue() && leaveIfErased().catch(() => undefined));
}
