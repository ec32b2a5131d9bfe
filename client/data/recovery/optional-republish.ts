/** Publishes again the versions that a restore has lost. A version is named by its files, so it gets its old URLs back. */
import { isStaff } from "../../../shared/access/access.ts";
import type { Draft } from "../../../shared/content/import/import-lesson.ts";
import { fileOf, type LessonFiles } from "../../../shared/content/import/lesson-file.ts";
import { basePathOf } from "../../../shared/content/paths.ts";
import { type Exchange, patienceFor, uploadLesson } from "../../../shared/content/upload.ts";
import type { Details } from "../../../shared/content/upload-protocol.ts";
import type { Device } from "../device.ts";
import type { JobResult } from "../jobs/job.ts";
import { lessonFilesOf } from "../playing/lesson-files.ts";
import { errorFor, LinkError } from "../sync/link-error.ts";
import { BYTES_PER_EXCHANGE } from "../sync/usage.ts";
import type { HeldLesson } from "./held-lessons.ts";

/** Undefined for a 404 of the server's own. */
type Call = (request: Omit<Exchange, "body"> & { body?: Blob }) => Promise<Response | undefined>;

const DETAILS = ["title", "description", "language", "subject", "isPublic", "folderId"] as const;

function callerOn(device: Device, token: string, signal: AbortSignal): Call {
  const { fetch, origin } = lessonFilesOf(device).surroundings;
  return async (request) => {
    signal.throwIfAborted();
    const { body = new Blob() } = request;
    const controller = new AbortController();
    const cancel = device.store.timers.after(patienceFor({ ...request, body }), () => controller.abort());
    const headers = { ...request.headers, Authorization: `Bearer ${token}` };
    // The browser may have the lost sitemap in its cache, for a year.
    const init = { ...request, headers, cache: "no-store", signal: controller.signal } as const;
    const response = await fetch(origin + request.path, init).finally(cancel);
    device.link.count(BYTES_PER_EXCHANGE + body.size);
    const type = response.headers.get("Content-Type") ?? "";
    if (response.status === 404 && type === "application/problem+json") {
      return undefined;
    }
    if (!response.ok || type.startsWith("text/html")) {
      throw errorFor(response, await response.text());
    }
    return response;
  };
}

function draftOf({ lesson: { title, version }, files }: HeldLesson): Draft {
  const depth = version.sitemap.split("/").length - 1;
  const pathOf = (url: string): string =>
    decodeURIComponent(new URL(url).pathname.split("/").slice(depth).join("/"));
  const [, entry = "", entrySuffix] = /^([^?#]*)(.+)?$/.exec(version.entry) ?? [];
  return {
    format: version.format,
    files: files.map(({ url, integrity, size }) => ({
      path: pathOf(url),
      integrity: integrity ?? "",
      size: size ?? 0,
    })),
    entry: decodeURIComponent(entry),
    entrySuffix,
    cover: version.cover && decodeURIComponent(version.cover.url),
    activityId: version.activityId,
    found: { title },
  };
}

async function republishIfLost(device: Device, held: HeldLesson, call: Call): Promise<void> {
  const { lesson } = held;
  const { sitemap } = lesson.version;
  const isOwn = sitemap.startsWith(basePathOf(lesson.id, "").slice(0, -1));
  if (!isOwn || (await call({ method: "HEAD", path: sitemap, headers: {} }))) {
    return;
  }
  const answer = await call({
    method: "GET",
    path: `/api/lessons/${encodeURIComponent(lesson.id)}`,
    headers: {},
  });
  const current = (await answer?.json()) as { lastModified: string } | undefined;
  if (current && Date.parse(current.lastModified) > lesson.lastModified) {
    // Somebody has changed the lesson since this device saw it.
    return;
  }
  const draft = draftOf(held);
  const store = lessonFilesOf(device).held;
  const files: LessonFiles = new Map();
  for (const { path, integrity } of draft.files) {
    const file = store.find(integrity);
    const blob = file?.verified && (await store.open(file));
    if (!blob) {
      return;
    }
    files.set(path, fileOf(blob));
  }
  const details: Details = Object.fromEntries(DETAILS.map((field) => [field, lesson[field] ?? undefined]));
  await uploadLesson({
    lessonId: lesson.id,
    details,
    draft,
    files,
    async exchange(request) {
      const response = await call(request);
      if (!response) {
        throw new LinkError("garbled");
      }
      return response.status === 204 ? undefined : response.json();
    },
  });
  device.syncer.pullSoon();
}

export async function republish(
  device: Device,
  lessons: HeldLesson[],
  signal: AbortSignal,
): Promise<JobResult> {
  const publisher = device.syncer.usable.find(({ access }) => isStaff(access.role));
  if (!publisher) {
    return { outcome: "retry", reason: "signed-out" };
  }
  let outcome: "success" | "retry" = "success";
  for (const held of lessons) {
    // One that does not fit must not hold up the others.
    await republishIfLost(device, held, callerOn(device, publisher.token, signal)).catch(() => {
      outcome = "retry";
    });
  }
  return { outcome };
}
