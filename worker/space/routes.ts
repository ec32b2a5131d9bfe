import { type IRequest, Router } from "itty-router";
import * as z from "zod/mini";
import { CONSISTENT_THROUGH } from "../../shared/api/names.ts";
import type { Collection } from "../../shared/collections/collection.ts";
import { COLLECTIONS } from "../../shared/collections/index.ts";
import { LIMITS } from "../../shared/limits.ts";
import { parseListQuery } from "../../shared/sql/list-query.ts";
import { isRefusal, parseChange } from "../../shared/sync/change.ts";
import { isoTime } from "../../shared/sync/records.ts";
import { authRoutes } from "../auth/routes.ts";
import { readBody } from "../http/body.ts";
import { decodeSegment } from "../http/path.ts";
import { noSuchRoute, Problem } from "../http/problem.ts";
import { reply } from "../http/reply.ts";
import { nearbyRoutes } from "../nearby/routes.ts";
import { reportsRoutes } from "../reports/routes.ts";
import { schoolRoutes } from "../school/routes.ts";
import { xapiRoutes } from "../xapi/routes.ts";
import { serveConditionally } from "./conditional.ts";
import { type Handler, type RouteContext, signedIn } from "./handler.ts";
import { listResource, recordResource } from "./lists.ts";
import { push } from "./push.ts";
import { requireWithinWriteLimit } from "./sync.ts";
import { syncRoute } from "./sync-route.ts";

const recordsModel = z.array(z.unknown(), { error: "must be an array of records" });

function list(collection: Collection): Handler {
  return signedIn((request, { term }, caller) => {
    const query = parseListQuery(collection, new URL(request.url).searchParams);
    if (isRefusal(query)) {
      throw new Problem(400, query.code, query.reason, { field: query.reason.split(":")[0] });
    }
    return serveConditionally(request, term, caller, listResource(term, caller, query));
  });
}

function record(collection: Collection): Handler {
  return signedIn((request, { term }, caller) => {
    const key = collection.key.map((field) => decodeSegment(request.params[field] ?? ""));
    return serveConditionally(request, term, caller, recordResource(term, caller, collection, key));
  });
}

function write(collection: Collection): Handler {
  return signedIn(async (request, { term }, { session }) => {
    const records = await readBody(request, recordsModel, LIMITS.bodyBytes);
    requireWithinWriteLimit(records.length);
    const { verdicts } = await push(
      term,
      session.tokenHash,
      records.map((each) => parseChange(collection, each)),
    );
    const results = verdicts.map(({ alias: _, ...verdict }) => verdict);
    return reply(request, { results }, { [CONSISTENT_THROUGH]: isoTime(term.through) });
  });
}

const AREAS = [authRoutes, schoolRoutes, xapiRoutes, reportsRoutes, nearbyRoutes];

/** The routes that a space's coordinator answers. */
export const coordinatorRoutes = Router<IRequest, [RouteContext]>({
  routes: AREAS.flatMap((area) => area.routes),
});

coordinatorRoutes.post("/api/sync", syncRoute);

for (const collection of COLLECTIONS) {
  const path = `/api/${collection.name}`;
  const recordPath = [path, ...collection.key.map((field) => `:${field}`)].join("/");
  coordinatorRoutes
    .get(path, list(collection))
    .head(path, list(collection))
    .post(path, write(collection))
    .get(recordPath, record(collection))
    .head(recordPath, record(collection));
}
coordinatorRoutes.all("*", noSuchRoute);
