/** The two jobs that nearby sync needs of the server: certificates, and the delivery of carried photos. */
import { and, eq } from "drizzle-orm";
import * as z from "zod/mini";
import { HOUR, SECOND } from "../../../shared/durations.ts";
import { claimOfReceipt } from "../../../shared/nearby/envelope.ts";
import type { Account } from "../accounts/account.ts";
import type { Device } from "../device.ts";
import type { JobResult } from "../jobs/job.ts";
import { getState } from "../replica/state.ts";
import type { Context } from "../repositories/context.ts";
import { LinkError } from "../sync/link-error.ts";
import { settledWithin } from "../timers.ts";
import { IS_UNANSWERED, isCarrying, takeReceipt } from "./carried.ts";
import { fetchCertificate, needsCertificate } from "./credentials.ts";
import { type Keyring, keysOf, useKeyring } from "./identity.ts";
import { carriedTable } from "./schema.ts";

type Parts = Pick<Context, "store" | "link" | "syncer">;

const BACKOFF = { first: 3 * SECOND, max: HOUR };
const REFRESH_TIMEOUT = 3 * SECOND;
const photoReplyModel = z.object({ receipt: z.string() });

async function uncertified({ store, syncer }: Parts): Promise<Account[]> {
  const keys = await keysOf(store.replica);
  const accounts = syncer.usable;
  const needs = await Promise.all(accounts.map((account) => needsCertificate(store.replica, keys, account)));
  return accounts.filter((_, index) => needs[index]);
}

async function certifyAll(parts: Parts): Promise<JobResult> {
  const keys = await keysOf(parts.store.replica);
  for (const { personId } of await uncertified(parts)) {
    await fetchCertificate(parts, keys, personId).catch((error: unknown) =>
      error instanceof LinkError && error.fault === "signed-out" ? undefined : Promise.reject(error),
    );
  }
  return { outcome: "success" };
}

export async function refreshTrust(context: Context): Promise<void> {
  const { store, syncer, access, conditions } = context;
  if (conditions.online) {
    const refreshed = certifyAll(context).then(() => syncer.syncNow(access.personId));
    await settledWithin(store.timers, REFRESH_TIMEOUT, refreshed);
  }
}

function nextPhoto({ store }: Parts): { id: string; body: string } | undefined {
  const { id, body, kind, seq } = carriedTable;
  const waiting = store.replica.orm.select({ id, body }).from(carriedTable);
  // The server takes a photo only after the hand-in that names it.
  return isCarrying(store.replica)
    ? undefined
    : waiting
        .where(and(IS_UNANSWERED, eq(kind, "photo")))
        .orderBy(seq)
        .limit(1)
        .get();
}

async function deliverPhotos(parts: Parts, signal: AbortSignal): Promise<JobResult> {
  const { store, link, syncer } = parts;
  for (let photo = nextPhoto(parts); photo && syncer.usable[0]; photo = nextPhoto(parts)) {
    signal.throwIfAborted();
    const body = { envelope: photo.body };
    const answer = await syncer.as(syncer.usable[0].personId, ({ token }) =>
      link.exchange({ method: "POST", path: "/api/carried-photos", token, body }),
    );
    const text = photoReplyModel.safeParse(answer.body).data?.receipt ?? "";
    const receipt = claimOfReceipt(text);
    if (receipt?.id !== photo.id) {
      throw new LinkError("garbled");
    }
    store.replica.transaction(() => takeReceipt(store, text, receipt));
  }
  return { outcome: "success" };
}

export function startNearby(device: Device, keyring: Keyring): void {
  const { store, jobs } = device;
  const { replica } = store;
  useKeyring(replica, keyring);
  jobs.handle("certify", () => certifyAll(device));
  jobs.handle("deliver-photos", ({ signal }) => deliverPhotos(device, signal));

  let isDue = false;
  async function review(): Promise<void> {
    isDue = false;
    if (nextPhoto(device)) {
      const constraints = [getState(replica, "dataSaver") ? ("unmetered" as const) : ("online" as const)];
      jobs.enqueue({
        kind: "deliver-photos",
        name: "deliver-photos",
        existing: "follow",
        constraints,
        backoff: BACKOFF,
      });
    }
    if ((await uncertified(device)).length > 0) {
      jobs.enqueue({
        kind: "certify",
        name: "certify",
        existing: "follow",
        constraints: ["online"],
        backoff: BACKOFF,
      });
    }
  }
  /** A moment later, so that the first screen comes first. If the device is full, the next sync tries again. */
  function reviewSoon(): void {
    if (!isDue) {
      isDue = true;
      store.timers.after(SECOND / 4, () => void review().catch(() => undefined));
    }
  }
  replica.onChange(
    (tables) => ["tokens", "accounts", "carried"].some((name) => tables.has(name)) && reviewSoon(),
  );
  reviewSoon();
}
