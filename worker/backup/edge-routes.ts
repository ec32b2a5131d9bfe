/** Reading a snapshot in small requests, any of which can be sent again. */
import { type IRequest, Router, type RouterType } from "itty-router";
import {
  type FilePage,
  filesWantedModel,
  piecesModel,
  rowsWantedModel,
  type Snapshot,
} from "../../shared/backup/protocol.ts";
import { LIMITS } from "../../shared/limits.ts";
import { isoTime } from "../../shared/sync/records.ts";
import { PARTS_PREFIX } from "../content/keys.ts";
import { foundedOf } from "../directory/schema.ts";
import { readBody } from "../http/body.ts";
import { badField, Problem } from "../http/problem.ts";
import { noContent, replyWithSecret } from "../http/reply.ts";
import { ask, type SpaceAtEdge } from "../routes/edge.ts";
import { asAdmin } from "../storage/edge-routes.ts";
import type { Kind } from "./snapshots.ts";

type Handler = (request: IRequest, space: SpaceAtEdge, kind: Kind, id: string) => Promise<Response>;

const begin: Handler = async (_, { env, space, coordinator }, kind) => {
  // Its alarm ends a snapshot that is abandoned.
  await coordinator.watch();
  const { made, ...begun } = await ask(coordinator, "beginSnapshot", kind);
  const { slug, name } = space;
  const snapshot: Snapshot = {
    space: { slug, name, host: `${slug}.${env.ROOT_DOMAIN}`, founded: isoTime(foundedOf(space)) },
    made: isoTime(made),
    hasCredentials: kind === "backup",
    ...begun,
  };
  return replyWithSecret(snapshot, 201);
};

const readRows: Handler = async (request, { coordinator }, kind, id) => {
  const wanted = await readBody(request, rowsWantedModel, LIMITS.bodyBytes);
  return replyWithSecret(await ask(coordinator, "readSnapshot", kind, id, wanted));
};

/** No object ever changes, and none that the records name is deleted while a snapshot is open. */
const listFiles: Handler = async (request, { coordinator, bucket }, kind, id) => {
  const { after } = await readBody(request, filesWantedModel, LIMITS.smallBodyBytes);
  const { objects, truncated } = await bucket.list({ startAfter: after });
  await ask(coordinator, "requireSnapshot", kind, id);
  const page: FilePage = {
    items: objects.filter(({ key }) => !key.startsWith(PARTS_PREFIX)).map(({ key, size }) => ({ key, size })),
    next: truncated ? (objects.at(-1)?.key ?? after ?? null) : null,
  };
  return replyWithSecret(page);
};

const readPieces: Handler = async (request, { coordinator, bucket }, kind, id) => {
  const pieces = await readBody(request, piecesModel, LIMITS.bodyBytes);
  const read = async ({ key, ...range }: (typeof pieces)[number]): Promise<Uint8Array | undefined> =>
    (await bucket.get(key, { range }))?.bytes();
  const chunks = await Promise.all(
    pieces.map((piece) => (piece.length > 0 ? read(piece) : new Uint8Array())),
  ).catch((error: unknown) => {
    // R2's code for a range that the object does not have.
    throw String(error).includes("(10039)")
      ? badField("body", "asks for bytes past the end of a file")
      : error;
  });
  await ask(coordinator, "requireSnapshot", kind, id);
  const gone = chunks.indexOf(undefined);
  if (gone >= 0) {
    throw new Problem(404, "file-gone", `${gone}: this file is not in the bucket`, { field: String(gone) });
  }
  const headers = { "Content-Type": "application/octet-stream", "Cache-Control": "no-store" };
  return new Response(new Blob(chunks as Uint8Array[]), { headers });
};

const end: Handler = async (_, { coordinator }, kind, id) => {
  await ask(coordinator, "endSnapshot", kind, id);
  // Files whose deletion waited for the snapshot go now.
  await coordinator.review();
  return noContent();
};

/** `admit` checks the caller of every request, before its body is read. */
export function snapshotRoutes<Context>(
  path: string,
  kind: Kind,
  admit: (request: IRequest, context: Context) => Promise<SpaceAtEdge>,
): RouterType<IRequest, [Context]> {
  const guarded = (handle: Handler) => async (request: IRequest, context: Context) =>
    handle(request, await admit(request, context), kind, request.params.id ?? "");
  return Router<IRequest, [Context]>()
    .post(path, guarded(begin))
    .post(`${path}/:id/rows`, guarded(readRows))
    .post(`${path}/:id/files`, guarded(listFiles))
    .post(`${path}/:id/bytes`, guarded(readPieces))
    .delete(`${path}/:id`, guarded(end));
}

export const exportEdgeRoutes = snapshotRoutes<SpaceAtEdge>("/api/exports", "export", asAdmin);
