import { type IRequest, Router } from "itty-router";
import * as z from "zod/mini";
import { LIMITS } from "../../shared/limits.ts";
import { photoPrefix } from "../assignments/photo-files.ts";
import { bearerTokenOf } from "../auth/sessions.ts";
import { readBody } from "../http/body.ts";
import { Problem } from "../http/problem.ts";
import { reply, replyWithSecret } from "../http/reply.ts";
import { ask, type SpaceAtEdge } from "../routes/edge.ts";

const KEYS_PER_DELETE = 1_000;

export async function asAdmin(request: Request, space: SpaceAtEdge): Promise<SpaceAtEdge> {
  await ask(space.coordinator, "requireAdmin", bearerTokenOf(request));
  return space;
}

async function showUsage(request: Request, space: SpaceAtEdge): Promise<Response> {
  const { coordinator } = await asAdmin(request, space);
  return replyWithSecret(await ask(coordinator, "measureUsage"));
}

/** If it is cut short, the usual sweep finds the objects that are left. */
async function freeRoom(request: Request, space: SpaceAtEdge): Promise<Response> {
  const { coordinator, bucket } = await asAdmin(request, space);
  const keys = await ask(coordinator, "forgetDeletedLessons");
  while (keys.length > 0) {
    await bucket.delete(keys.splice(0, KEYS_PER_DELETE));
  }
  return replyWithSecret(await ask(coordinator, "measureUsage"));
}

/** After a restore, a pupil's device asks which of their photos it must send again (S11). */
async function missingPhotos(request: Request, { coordinator, bucket }: SpaceAtEdge): Promise<Response> {
  const prefix = photoPrefix(await ask(coordinator, "personIdOf", bearerTokenOf(request)));
  const missing = new Set(await readBody(request, z.array(z.string()), LIMITS.bodyBytes));
  let cursor: string | undefined;
  do {
    const page = await bucket.list({ prefix, cursor });
    for (const { key } of page.objects) {
      missing.delete(key.slice(prefix.length));
    }
    cursor = page.truncated ? page.cursor : undefined;
  } while (cursor);
  return reply(request, { missing: [...missing] });
}

/** For a device that holds a former school's data. It deletes unsent work, so no other site may ask. */
function clearDevice({ headers, url }: Request): Response {
  if (headers.get("Origin")?.replace(/^https?:/, "") !== `//${new URL(url).host}`) {
    throw new Problem(403, "not-own-page", "Origin: only this space's own page may clear a device");
  }
  return new Response(null, { status: 204, headers: { "Clear-Site-Data": '"storage"' } });
}

export const storageEdgeRoutes = Router<IRequest, [SpaceAtEdge]>()
  .get("/api/storage", showUsage)
  .post("/api/storage/free", freeRoom)
  .post("/api/photos/missing", missingPhotos)
  .post("/api/clear-device", clearDevice);
