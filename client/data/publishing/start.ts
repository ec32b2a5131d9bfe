import { eq } from "drizzle-orm";
import type { Device } from "../device.ts";
import type { JobResult } from "../jobs/job.ts";
import { BYTES_PER_EXCHANGE } from "../sync/usage.ts";
import { type Ending, type Errand, type News, runErrand } from "./errand.ts";
import {
  allUploads,
  beingSaved,
  deleteUpload,
  findUpload,
  LANES,
  type Lane,
  laneOf,
  updateUpload,
} from "./queue.ts";
import { type QueuedUpload, uploadDraftsTable } from "./schema.ts";
import { readWaitingFile, removeWaitingFile, waitingFileIds } from "./waiting-files.ts";

function isDue(upload: QueuedUpload | undefined, lane: Lane): boolean {
  return upload?.state === "waiting" && (lane === "read-uploads" ? !upload.title : laneOf(upload) === lane);
}

function note({ store: { replica }, link }: Device, id: string, news: News): void {
  if (news.type === "sent") {
    link.count(BYTES_PER_EXCHANGE + news.bytes);
    return;
  }
  try {
    replica.transaction(() => {
      if (news.type === "progress") {
        updateUpload(replica, id, { progress: news.progress, trouble: null });
      } else if (findUpload(replica, id)?.state === "waiting") {
        replica.orm.insert(uploadDraftsTable).values({ id, draft: news.draft }).onConflictDoNothing().run();
        updateUpload(replica, id, { title: news.draft.found.title });
      }
    });
  } catch {
    // On a full device the upload goes on unwatched, and frees space when it ends.
  }
}

async function attempt(
  device: Device,
  upload: QueuedUpload,
  lane: Lane,
  signal: AbortSignal,
): Promise<Ending> {
  const { replica } = device.store;
  const { id, fileName, lessonId, details } = upload;
  let destination: Errand["destination"];
  if (lane !== "read-uploads") {
    const token = device.syncer.accountOf(upload.accountId)?.token;
    if (!token) {
      return { type: "later", trouble: { code: "signed-out", detail: "" } };
    }
    destination = { token, lessonId, details };
  }
  const file = await readWaitingFile(id).catch(() => undefined);
  if (file?.size !== upload.size) {
    return { type: "failed", trouble: { code: "upload-lost", detail: "", isFileAtFault: true } };
  }
  const draft = replica.orm.select().from(uploadDraftsTable).where(eq(uploadDraftsTable.id, id)).get()?.draft;
  const controller = new AbortController();
  const stopIfUnwanted = (): void => {
    if (signal.aborted || !isDue(findUpload(replica, id), lane)) {
      controller.abort();
    }
  };
  signal.addEventListener("abort", stopIfUnwanted);
  const stopListening = replica.onChange((tables) => tables.has("uploads") && stopIfUnwanted());
  stopIfUnwanted();
  return runErrand({ file, fileName, draft, destination }, controller.signal, (news) =>
    note(device, id, news),
  ).finally(stopListening);
}

async function record({ store, syncer }: Device, id: string, lane: Lane, ending: Ending): Promise<void> {
  const { replica } = store;
  if (ending.type === "failed") {
    updateUpload(replica, id, { state: "failed", progress: null, trouble: ending.trouble });
    if (ending.trouble.isFileAtFault) {
      await removeWaitingFile(id);
    }
  } else if (ending.type === "done" && lane !== "read-uploads") {
    updateUpload(replica, id, { state: "published", progress: null, trouble: null });
    syncer.pullSoon();
    // If the file went first, a kill would leave a published upload looking lost.
    await replica.lateDisk?.caughtUp();
    await removeWaitingFile(id);
  } else {
    updateUpload(replica, id, { progress: null, trouble: ending.type === "later" ? ending.trouble : null });
  }
}

async function workThrough(device: Device, lane: Lane, signal: AbortSignal): Promise<JobResult> {
  const heldUp = new Set<string>();
  for (const upload of allUploads(device.store.replica).filter((each) => isDue(each, lane))) {
    // An older version that came second would replace the newer.
    if (!signal.aborted && !heldUp.has(upload.lessonId)) {
      const ending = await attempt(device, upload, lane, signal);
      await record(device, upload.id, lane, ending);
      if (ending.type === "later") {
        heldUp.add(upload.lessonId);
      }
    }
  }
  // Reading early is only a courtesy: a file is read anyway before it is sent.
  return { outcome: heldUp.size > 0 && lane !== "read-uploads" ? "retry" : "success" };
}

/** Clears up after the last run, which may have been killed at any point. */
async function tidy({ store: { replica } }: Device): Promise<void> {
  for (const { id, state, progress } of allUploads(replica)) {
    if (state === "published") {
      deleteUpload(replica, id);
    } else if (progress) {
      updateUpload(replica, id, { progress: null });
    }
  }
  for (const id of await waitingFileIds()) {
    if (!beingSaved.has(id) && !findUpload(replica, id)) {
      await removeWaitingFile(id);
    }
  }
}

export function startPublishing(device: Device): void {
  // If the disk is full, it is tried again at the next start.
  tidy(device).catch(() => undefined);
  for (const lane of Object.keys(LANES) as Lane[]) {
    device.jobs.handle(lane, ({ signal }) => workThrough(device, lane, signal));
  }
}
