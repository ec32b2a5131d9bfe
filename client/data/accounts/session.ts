/** Who is signed in, for the screens. It needs no replica, so signing in does not wait for SQLite. */
import { createSignal } from "solid-js";
import { makeLock } from "../../../shared/accounts/lock.ts";
import type { SignedIn } from "../../../shared/api/replies.ts";
import { asDataError } from "../data-error.ts";
import { askToPersist } from "../host/installation.ts";
import { readShelf, updateShelf } from "../host/shelf.ts";
import { type Account, type Accounts, isTabletPupil, keeping, NO_ACCOUNTS } from "./account.ts";
import { hasBeenIdleFor, noteActivity, watchActivity } from "./activity.ts";
import { callApi } from "./call-api.ts";
import { idleMinutesOf } from "./lock-rules.ts";

export const [accounts, setAccounts] = createSignal<Accounts>(NO_ACCOUNTS);
export const [spaceName, setSpaceName] = createSignal("");
let tellOthers = (): void => undefined;
let lastActiveId: string | undefined;
let described: Promise<SpaceDescription | undefined> | undefined;

interface SpaceDescription {
  name: string;
  language?: string;
}

export function activeAccount(): Account | undefined {
  const { all, activeId } = accounts();
  return all.find(({ personId }) => personId === activeId);
}

export async function loadAccounts(): Promise<void> {
  const stored = (await readShelf("accounts")) ?? NO_ACCOUNTS;
  // Whoever unlocks is back where they were, and anybody else starts at home.
  if (stored.activeId && lastActiveId && stored.activeId !== lastActiveId) {
    history.replaceState(null, "", "/");
  }
  lastActiveId = stored.activeId ?? lastActiveId;
  setAccounts(stored);
}

export async function changeAccounts(change: (accounts: Accounts) => Accounts): Promise<void> {
  await updateShelf("accounts", (stored = NO_ACCOUNTS) => change(stored)).catch((error: unknown) => {
    throw asDataError(error);
  });
  tellOthers();
  await loadAccounts();
}

/** With no link the token cannot be revoked, but this device has forgotten it. */
function revoke(account: Account | undefined): void {
  if (account && !isTabletPupil(account)) {
    callApi("/api/sign-out", {}, account.token).catch(() => undefined);
  }
}

/** Shows the screens of somebody whom the server has admitted. Their password will open them offline. */
export async function adopt(signedIn: SignedIn, password?: string): Promise<void> {
  const { personId } = signedIn;
  const before = accounts().all.find((account) => account.personId === personId);
  const lock = password === undefined ? undefined : await makeLock("password", password);
  noteActivity();
  await changeAccounts(({ all, tablet }) => ({
    all: [
      ...all.filter((account) => account.personId !== personId),
      { ...signedIn, lock, idleMinutes: before?.idleMinutes },
    ],
    activeId: personId,
    // One of the tablet's pupils gets their pictures back with the next roster.
    tablet: tablet?.pupilIds.includes(personId) ? { ...tablet, version: "" } : tablet,
  }));
  revoke(before);
  void askToPersist();
}

export async function signIn(username: string, password: string): Promise<void> {
  await adopt(await callApi<SignedIn>("/api/sign-in", { username, password }), password);
}

/** Unsent work stays in the outbox, and goes when this person signs in again. */
export async function signOut(...leaving: Account[]): Promise<void> {
  await changeAccounts((stored) =>
    keeping(stored, ({ personId }) => !leaving.some((account) => account.personId === personId)),
  );
  leaving.forEach(revoke);
}

/** Hides the screens. Everybody stays signed in, so their waiting work is still delivered. */
export function lockDevice(): Promise<void> {
  return changeAccounts((stored) => ({ ...stored, activeId: undefined }));
}

function lockIfIdle(): Promise<void> | undefined {
  const account = activeAccount();
  return account && hasBeenIdleFor(idleMinutesOf(account, accounts())) ? lockDevice() : undefined;
}

async function loadSpace(): Promise<SpaceDescription> {
  const space = await callApi<SpaceDescription>("/api/space");
  setSpaceName(space.name);
  await updateShelf("spaceName", () => space.name);
  return space;
}

/** What the server says of the school, if opening the session asked it. */
export function describedSpace(): typeof described {
  return described;
}

/** Restores the session, or starts one from the link that creating a space led to. */
export async function openSession(onAccountsChanged: () => void): Promise<void> {
  tellOthers = onAccountsChanged;
  const code = new URLSearchParams(location.hash.slice(1)).get("handover");
  await loadAccounts();
  await lockIfIdle();
  watchActivity(lockIfIdle);
  setSpaceName((await readShelf("spaceName")) ?? "");
  if (code) {
    history.replaceState(null, "", location.pathname);
  }
  if (code && !activeAccount()) {
    // If the code has expired, the sign-in screen is the way in.
    await callApi<SignedIn>("/api/sign-in/handover", { code }).then(adopt, () => undefined);
  }
  if (activeAccount()) {
    void askToPersist();
  }
  if (!activeAccount() || !spaceName()) {
    described = loadSpace().catch(() => undefined);
  }
}
