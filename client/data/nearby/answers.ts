/** The server's answers to this device's own envelopes, which a carrier has brought back. */

import { and, eq } from "drizzle-orm";
import { among } from "../../../shared/collections/columns.ts";
import { LIMITS } from "../../../shared/limits.ts";
import { type Certificate, readCertificate } from "../../../shared/nearby/certificate.ts";
import { type Answer, answerModel, claimOfReceipt, type Receipt } from "../../../shared/nearby/envelope.ts";
import { isSignedBy, unseal } from "../../../shared/nearby/jose.ts";
import { bytesOf, readValue } from "../../../shared/nearby/messages.ts";
import { nextPull } from "../../../shared/sync/next-pull.ts";
import type { SyncReply } from "../../../shared/sync/protocol.ts";
import { isPhoto } from "../assignments/photos.ts";
import { photosTable } from "../assignments/schema.ts";
import type { Replica } from "../replica/replica.ts";
import { cursorsTable, outboxTable } from "../replica/schema.ts";
import { getState, setState } from "../replica/state.ts";
import { nextStored, type Store } from "../replica/store.ts";
import { applyReply } from "../sync/apply-reply.ts";
import { showAgain } from "../sync/layers.ts";
import { refusedEntries, selectEntries, sendAgain } from "../sync/outbox.ts";
import { beginEpoch } from "../sync/restore.ts";
import type { Round } from "../sync/round.ts";
import { type Ruling, retryIfUnblocked, settleEntries } from "../sync/verdicts.ts";
import { hearOf, newestPulled } from "../sync/vouching.ts";
import { takeReceipt } from "./carried.ts";
import { credentialOf, storeCredential } from "./credentials.ts";
import type { Identity } from "./identity.ts";
import { dropOwnEnvelopes } from "./own-envelopes.ts";
import { addProvisional } from "./provisional.ts";
import { type Contents, type OwnEnvelope, ownEnvelopesTable } from "./schema.ts";

/** A receipt whose signature is good, opened if it is for this device. */
export interface CheckedReceipt {
  text: string;
  receipt: Receipt;
  answer?: Answer;
  renewed?: Certificate;
}

function findOwn({ orm }: Replica, id: string): Pick<OwnEnvelope, "accountId" | "contents"> | undefined {
  const { accountId, contents } = ownEnvelopesTable;
  return orm
    .select({ accountId, contents })
    .from(ownEnvelopesTable)
    .where(eq(ownEnvelopesTable.id, id))
    .get();
}

/** Undefined unless the space signed it. An honest peer may hold one from before a restore changed the keys. */
export async function checkReceipt(me: Identity, text: string): Promise<CheckedReceipt | undefined> {
  const receipt = (await isSignedBy(me.space, "receipt", bytesOf(text))) && claimOfReceipt(text);
  if (!receipt) {
    return undefined;
  }
  const isOwn = receipt.answer && findOwn(me.store.replica, receipt.id);
  const opened = isOwn && (await unseal(me.keys, bytesOf(receipt.answer ?? "")));
  const answer = opened ? readValue(answerModel, opened, LIMITS.replyBytes) : undefined;
  const renewed = answer?.certificate ? await readCertificate(me.space, answer.certificate) : undefined;
  return { text, receipt, answer, renewed };
}

function rulingsOf(
  replica: Replica,
  contents: Extract<Contents, { kind: "push" }>,
  reply: SyncReply,
): Ruling[] {
  return selectEntries(replica, among(outboxTable.id, contents.entryIds)).flatMap((change) => {
    const verdict = reply.verdicts?.[contents.entryIds.indexOf(change.id)];
    // Its parent may be among the changes that this carrier was not given.
    const isPremature = verdict?.code === "missing-parent" && !contents.isWhole;
    const isOpen =
      ["waiting", "resending"].includes(change.state) ||
      (change.state === "refused" && verdict?.status !== "refused");
    return verdict && isOpen && !isPremature ? [{ change, verdict }] : [];
  });
}

/**
 * Verdicts can come long after newer rows, so they never touch the server's versions. What was
 * accepted stays on screen as a provisional edit, until a pull brings the row itself.
 */
function applyPush(store: Store, accountId: string, rulings: Ruling[], reply: SyncReply): void {
  const { replica } = store;
  const accepted = rulings.filter(({ verdict }) => verdict.status !== "refused");
  const acceptedIds = accepted.map(({ change }) => change.id);
  // Refused on one path and accepted on another: accepted.
  sendAgain(
    store,
    selectEntries(replica, and(among(outboxTable.id, acceptedIds), eq(outboxTable.state, "refused"))),
  );
  const refusedBefore = refusedEntries(replica, accountId);
  settleEntries(replica, rulings, reply);
  hearOf(replica, reply.through);
  const settled = nextStored(store);
  const edits = accepted.map(({ change: { collection, key, values, lastModified }, verdict }) => ({
    accountId,
    peerId: "",
    collection,
    key,
    values: Object.fromEntries(Object.entries(values).filter(([field]) => !verdict.lost?.includes(field))),
    lastModified: Date.parse(verdict.lastModified ?? "") || lastModified,
    author: accountId,
    settled,
    through: reply.through,
  }));
  addProvisional(store, edits);
  showAgain(
    store,
    rulings.map(({ change }) => change),
  );
  retryIfUnblocked(store, refusedBefore, {
    collections: edits.map((edit) => edit.collection),
    access: false,
  });
}

/** Its rows replace the server's versions here, so it counts only if the device has heard nothing newer. */
function applyPull(store: Store, round: Round, reply: SyncReply): boolean {
  const { replica } = store;
  const cursorIds = round.cursorIds.flat();
  const standing = replica.orm.select().from(cursorsTable).where(among(cursorsTable.id, cursorIds)).all();
  const counts = standing.length === cursorIds.length && reply.through >= newestPulled(replica);
  if (counts) {
    const clock = getState(replica, "clock");
    setState(replica, "clock", { ...clock, floor: Math.max(clock.floor, reply.now) });
    applyReply(store, round, reply);
  }
  return counts;
}

function applyAnswer(store: Store, id: string, { answer, renewed }: CheckedReceipt): void {
  const { replica } = store;
  const own = findOwn(replica, id);
  if (!own) {
    return;
  }
  const { accountId, contents } = own;
  const { reply, problem, certificate } = answer ?? {};
  // Whatever it still holds that is unsent goes into a new one.
  dropOwnEnvelopes(replica, eq(ownEnvelopesTable.id, id));
  if (problem?.code === "restored") {
    beginEpoch(store, problem.survivor ?? 0);
  } else if (contents.kind === "push" && reply) {
    applyPush(store, accountId, rulingsOf(replica, contents, reply), reply);
  } else if (contents.kind === "pull" && reply) {
    let { round } = contents;
    for (const page of [reply, ...(answer?.later ?? [])]) {
      if (!applyPull(store, round, page)) {
        break;
      }
      const pull = round.request.pull?.map((each, index) => nextPull(each, index, page));
      round = { ...round, request: { ...round.request, pull } };
    }
  } else if (contents.kind === "photo" && answer && !problem) {
    replica.orm
      .update(photosTable)
      .set({ sent: true })
      .where(isPhoto({ personId: accountId, id: contents.id }))
      .run();
  }
  const held = credentialOf(replica, accountId);
  if (
    certificate &&
    renewed &&
    held?.claims.serial === renewed.serial &&
    held.claims.issued < renewed.issued
  ) {
    storeCredential(replica, held.space, certificate, renewed);
  }
}

/** In the server's order. Those for envelopes that this device passed on are kept for their authors. */
export function applyReceipts(store: Store, receipts: CheckedReceipt[]): void {
  const rank = ({ answer }: CheckedReceipt): number => Number(!!answer && !answer.reply?.verdicts);
  const inOrder = [...receipts].sort((a, b) => a.receipt.through - b.receipt.through || rank(a) - rank(b));
  for (const checked of inOrder) {
    takeReceipt(store, checked.text, checked.receipt);
    applyAnswer(store, checked.receipt.id, checked);
  }
}
