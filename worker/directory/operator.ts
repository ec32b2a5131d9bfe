/** What whoever runs a deployment can do. Only a backup reads a school's records. */
import { isNotNull } from "drizzle-orm";
import { type IRequest, Router } from "itty-router";
import { spaceStatusModel } from "../../shared/api/models.ts";
import { quotaModel, type SpaceSummary } from "../../shared/backup/protocol.ts";
import { LIMITS } from "../../shared/limits.ts";
import { isoTime } from "../../shared/sync/records.ts";
import { bearerTokenOf } from "../auth/sessions.ts";
import { snapshotRoutes } from "../backup/edge-routes.ts";
import { restoreRoutes } from "../backup/restore-routes.ts";
import type { Env } from "../env.ts";
import { readBody } from "../http/body.ts";
import { Problem, unwrap } from "../http/problem.ts";
import { replyWithSecret } from "../http/reply.ts";
import { ask, atEdge } from "../routes/edge.ts";
import { quotaOf } from "../storage/meter.ts";
import { amendSpace, freeSlots, openDirectory, readSpace } from "./directory.ts";
import { foundedOf, type SlotEntry, type SpaceEntry, slotsTable, spacesTable } from "./schema.ts";
import { isSecret } from "./secrets.ts";
import { openSpace, readNewSpace } from "./sign-up.ts";
import { coordinatorOf } from "./slots.ts";
import { unlist } from "./tenancies.ts";

/** Too long to guess, so wrong tries need no counting. */
const SHORTEST_SECRET = 32;
const SPACE = "/api/operator/spaces/:slug";

function requireOperator(request: Request, { OPERATOR_SECRET = "" }: Env): void {
  if (OPERATOR_SECRET.length < SHORTEST_SECRET) {
    const detail = `These routes are off until OPERATOR_SECRET is set, to at least ${SHORTEST_SECRET} characters.`;
    throw new Problem(403, "no-operator", detail);
  }
  if (!isSecret(bearerTokenOf(request), OPERATOR_SECRET)) {
    throw new Problem(401, "not-operator", "Authorization: must be Bearer and the operator's secret");
  }
}

function describe(env: Env, space: SpaceEntry): SpaceSummary {
  const { slug, name, slot, status, listedAs, created } = space;
  const times = { created: isoTime(created), founded: isoTime(foundedOf(space)) };
  return { slug, name, slot, status, listed: listedAs !== null, ...times, quota: quotaOf(env, space) };
}

function known(space: SpaceEntry | undefined): SpaceEntry {
  if (!space) {
    throw new Problem(404, "unknown-space", "slug: there is no such space", { field: "slug" });
  }
  return space;
}

async function spaceIn({ params: { slug = "" } }: IRequest, env: Env): Promise<SpaceEntry> {
  return known(await readSpace(env, slug));
}

async function busySlots(env: Env): Promise<SlotEntry[]> {
  return (await openDirectory(env)).orm.select().from(slotsTable).where(isNotNull(slotsTable.state));
}

async function listSpaces(_: Request, env: Env): Promise<Response> {
  const { orm } = await openDirectory(env);
  const spaces = await orm.select().from(spacesTable).orderBy(spacesTable.slug);
  const busy = await busySlots(env);
  // A request that died just after claiming a slot set no alarm for it.
  await Promise.allSettled(busy.map(({ slot, generation }) => coordinatorOf(env, slot, generation).watch()));
  return replyWithSecret({
    items: spaces.map((space) => describe(env, space)),
    freeSlots: await freeSlots(env),
    busySlots: busy.map(({ slot, slug, state }) => ({ slot, slug, state })),
  });
}

async function changeStatus(request: IRequest, env: Env): Promise<Response> {
  const change = await readBody(request, spaceStatusModel, LIMITS.smallBodyBytes);
  return replyWithSecret(describe(env, known(await amendSpace(env, request.params.slug ?? "", change))));
}

async function changeQuota(request: IRequest, env: Env): Promise<Response> {
  const { bytes } = await readBody(request, quotaModel, LIMITS.smallBodyBytes);
  const space = known(await amendSpace(env, request.params.slug ?? "", { quota: bytes }));
  // Measuring also makes the coordinator read its quota afresh.
  await ask(atEdge(env, space).coordinator, "measureUsage");
  return replyWithSecret(describe(env, space));
}

async function showUsage(request: IRequest, env: Env): Promise<Response> {
  return replyWithSecret(await ask(atEdge(env, await spaceIn(request, env)).coordinator, "measureUsage"));
}

/** Empties the slots that this slug has left, as far as one request can. They also empty themselves. */
async function clearSlots({ params: { slug } }: IRequest, env: Env): Promise<Response> {
  const left = (await busySlots(env)).filter((each) => each.slug === slug && each.state === "clearing");
  const [first] = left;
  const isCleared = !first || unwrap(await coordinatorOf(env, first.slot, first.generation).review());
  return replyWithSecret({ isCleared: isCleared && left.length <= 1 });
}

async function deleteSpace(request: IRequest, env: Env): Promise<Response> {
  const space = await spaceIn(request, env);
  // With it, a request that is sent again cannot delete the next space to take the slug.
  const { created = isoTime(space.created) } = request.query;
  known(created === isoTime(space.created) ? space : undefined);
  await atEdge(env, space).coordinator.watch();
  await unlist(env, space);
  return clearSlots(request, env);
}

export const operatorRoutes = Router<IRequest, [Env]>()
  .all("/api/operator/*", requireOperator)
  .get("/api/operator/spaces", listSpaces)
  .post("/api/operator/spaces", async (request, env) => openSpace(request, env, await readNewSpace(request)))
  .put(`${SPACE}/status`, changeStatus)
  .put(`${SPACE}/quota`, changeQuota)
  .get(`${SPACE}/storage`, showUsage)
  .post(`${SPACE}/clearing`, clearSlots)
  .delete(SPACE, deleteSpace);

operatorRoutes.routes.push(
  ...snapshotRoutes<Env>(`${SPACE}/backups`, "backup", async (request, env) =>
    atEdge(env, await spaceIn(request, env)),
  ).routes,
  ...restoreRoutes.routes,
);
