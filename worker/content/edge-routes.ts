import { type IRequest, Router } from "itty-router";
import * as z from "zod/mini";
import type { Access } from "../../shared/access/access.ts";
import { integrityFrom } from "../../shared/content/integrity.ts";
import { CONTENT_LIMITS } from "../../shared/content/limits.ts";
import { basePathOf } from "../../shared/content/paths.ts";
import { hashesModel, newVersionModel, type Published } from "../../shared/content/upload-protocol.ts";
import { DAY } from "../../shared/durations.ts";
import { LIMITS } from "../../shared/limits.ts";
import { fromBase64 } from "../../shared/text/base64.ts";
import { bearerTokenOf } from "../auth/sessions.ts";
import { parseWith, readBody } from "../http/body.ts";
import { decodeSegment } from "../http/path.ts";
import { badField, Problem } from "../http/problem.ts";
import { noContent, reply } from "../http/reply.ts";
import { logFault } from "../log/log.ts";
import { ask, type SpaceAtEdge } from "../routes/edge.ts";
import { finishFile, receivePack, receivePart } from "./receive.ts";
import { allowOtherOrigins, serveContent } from "./serve.ts";
import { sweep } from "./sweep.ts";

const size = z.int().check(z.gte(1), z.lte(CONTENT_LIMITS.lessonBytes));
const fileModel = z.object({ size });
const partModel = z.object({ size, offset: z.int().check(z.gte(0)) });

type EdgeHandler = (request: IRequest, space: SpaceAtEdge) => Promise<Response>;

/** The token is checked before the body is read. */
function forStaff(
  handle: (request: IRequest, space: SpaceAtEdge, access: Access) => Promise<Response>,
): EdgeHandler {
  return async (request, space) =>
    handle(request, space, await ask(space.coordinator, "requirePublisher", bearerTokenOf(request)));
}

function integrityIn({ params: { hash = "" } }: IRequest): string {
  if (!/^[\w-]{43}$/.test(hash)) {
    throw badField("hash", "must be a SHA-256 in base64url, with no padding");
  }
  return integrityFrom(fromBase64(hash));
}

const missing = forStaff(async (request, { coordinator }) => {
  const hashes = await readBody(request, hashesModel, LIMITS.bodyBytes);
  const held = new Set((await ask(coordinator, "findFiles", hashes)).map(({ integrity }) => integrity));
  return reply(request, { missing: hashes.filter((hash) => !held.has(hash)) });
});

const pack = forStaff(async (request, space) => {
  await receivePack(request, space);
  return noContent();
});

const part = forStaff(async (request, space) => {
  const place = parseWith(partModel, {
    size: Number(request.query.size),
    offset: Number(request.params.offset),
  });
  await receivePart(request, space, { ...place, integrity: integrityIn(request) });
  return noContent();
});

const finish = forStaff(async (request, space) => {
  const file = await readBody(request, fileModel, LIMITS.smallBodyBytes);
  return reply(request, await finishFile(space, integrityIn(request), file.size));
});

const commit = forStaff(async (request, space) => {
  const id = decodeSegment(request.params.id ?? "");
  const draft = await readBody(request, newVersionModel, CONTENT_LIMITS.requestBytes);
  const version = await ask(space.coordinator, "commitVersion", bearerTokenOf(request), id, draft);
  // The bucket grows only by publishing, so that is when it is tidied. The version stands either way.
  await sweep(space, Date.now(), Date.now() - DAY).catch((error: unknown) =>
    logFault(space.env, "sweep", space.space, error),
  );
  const published: Published = { id, version, url: new URL(basePathOf(id, version), request.url).href };
  return Response.json(published, { status: 201, headers: { Location: published.url } });
});

const collect = forStaff(async (request, space, { role }) => {
  if (role !== "admin") {
    throw new Problem(403, "admins-only", "Only an admin may collect unreferenced files");
  }
  return reply(request, await sweep(space, Date.now()));
});

const FILE = "/api/content/:id/:version/*";

/** Bytes go between the caller and the bucket here, and never through the coordinator. */
export const contentEdgeRoutes = Router<IRequest, [SpaceAtEdge]>()
  .post("/api/uploads/missing", missing)
  .post("/api/uploads/pack", pack)
  .post("/api/uploads/collect", collect)
  .put("/api/uploads/:hash/:offset", part)
  .post("/api/uploads/:hash", finish)
  .post("/api/content/:id", commit)
  .get(FILE, serveContent)
  .head(FILE, serveContent)
  .options(FILE, allowOtherOrigins);
