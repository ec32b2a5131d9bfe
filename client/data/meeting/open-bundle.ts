import { asDataError } from "../data-error.ts";
import { nearbyCommands, type Peer } from "../nearby/repository.ts";
import { integrityOfBlob } from "../playing/held-files.ts";
import type { CommandContext, Context } from "../repositories/context.ts";
import { batchesOf, lengthOf } from "./batches.ts";
import { altered, unpackBundle } from "./bundle-format.ts";
import { type Manifest, MODELS, parse } from "./models.ts";
import { holdingsOfPeer, noteHoldings } from "./offer-lessons.ts";
import { finishLessons, type Outcome, planLessons, storeSpans } from "./take-lessons.ts";

export interface OpenedBundle extends Outcome {
  peer: Peer;
  count: number;
  isReplay: boolean;
  lacking: string[];
}

let fraction = 0;

/** How far the bundle that is being opened has been checked and stored, from 0 to 1. Watchable. */
export function openingProgress({ store }: Context): number {
  store.replica.depend("bundle");
  return fraction;
}

function report({ store }: Context, next: number): void {
  fraction = Math.round(next * 100) / 100;
  store.replica.touch("bundle");
}

/** Each file by its hash, once all of them have been checked. */
async function verifyFiles(context: Context, { files }: Manifest, bytes: Blob): Promise<Map<string, Blob>> {
  const blobs = new Map<string, Blob>();
  let at = 0;
  for (const { integrity, size } of files) {
    const blob = bytes.slice(at, at + size);
    at += size;
    if ((await integrityOfBlob(blob)) !== integrity) {
      throw altered("A lesson file in the bundle does not match its hash");
    }
    blobs.set(integrity, blob);
    report(context, at / (2 * bytes.size || 1));
  }
  if (at !== bytes.size) {
    throw altered("The bundle has other bytes than its letter lists");
  }
  return blobs;
}

async function storeLessons(
  context: Context,
  peer: Peer,
  { offers }: Manifest,
  blobs: Map<string, Blob>,
): Promise<Outcome> {
  const plan = await planLessons(context, peer, offers);
  // The sender leaves out what it thinks that this device has.
  const given = plan.spans.filter(({ integrity, size }) => blobs.get(integrity)?.size === size);
  const total = lengthOf(given);
  let done = 0;
  try {
    for (const spans of batchesOf(given)) {
      const parts = spans.map(({ integrity, start, end }) => blobs.get(integrity)?.slice(start, end) ?? "");
      await storeSpans(context, spans, new Uint8Array(await new Blob(parts).arrayBuffer()));
      done += lengthOf(spans);
      report(context, (1 + done / (total || 1)) / 2);
    }
  } catch (error) {
    // The records are in. Opening the bundle again goes on from here.
    plan.problem = asDataError(error).code;
  }
  return finishLessons(context, plan);
}

/** Checks the whole bundle before it applies any of it, so one that is refused changes nothing. */
export async function openBundle(context: CommandContext, { blob }: { blob: Blob }): Promise<OpenedBundle> {
  report(context, 0);
  const { letter, files } = await unpackBundle(blob);
  const manifest = parse(MODELS.manifest, (await nearbyCommands.inspectLetter(context, { letter })).extra);
  const blobs = await verifyFiles(context, manifest, files);
  const { peer, count, isReplay } = await nearbyCommands.readFromPeer(context, { letter });
  // Of what may be old news, only the lacks are believed: at worst a file is sent twice.
  const believed = isReplay ? holdingsOfPeer(context, peer.id) : manifest.holds;
  noteHoldings(
    context,
    peer.id,
    believed.filter((name) => manifest.holds.includes(name)),
  );
  const outcome = await storeLessons(context, peer, manifest, blobs);
  // An old bundle may well hold an old version of a lesson.
  const problem = isReplay && outcome.problem === "nearby-other-version" ? undefined : outcome.problem;
  return { peer, count, isReplay, lacking: manifest.offers.lacking, lessons: outcome.lessons, problem };
}
