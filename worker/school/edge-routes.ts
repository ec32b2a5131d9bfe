import { type IRequest, Router } from "itty-router";
import { settingsTable } from "../../shared/collections/settings.ts";
import { readSpace } from "../directory/directory.ts";
import { rememberingCookie } from "../directory/finding.ts";
import { storageIn } from "../directory/slots.ts";
import type { Env } from "../env.ts";
import type { SpaceAtEdge } from "../routes/edge.ts";
import { Database } from "../sql/database.ts";
import { webManifest } from "./web-manifest.ts";

/** The sign-in screen does without it while the space's database is busy or being restored. */
async function languageOf(env: Env, slot: number): Promise<string | undefined> {
  const { orm } = new Database(storageIn(env, slot).database);
  const [settings] = await orm
    .select({ language: settingsTable.language })
    .from(settingsTable)
    .catch(() => []);
  return settings?.language ?? undefined;
}

/** Read afresh, because a device keeps the name that it is told. */
async function describeSpace(_: Request, { env, space }: SpaceAtEdge): Promise<Response> {
  const fresh = await readSpace(env, space.slug);
  const language = fresh && (await languageOf(env, fresh.slot));
  const { slug, name } = fresh ?? space;
  return Response.json(
    { slug, name, language },
    { headers: { "Set-Cookie": rememberingCookie(env, slug), "Cache-Control": "no-store" } },
  );
}

export const schoolEdgeRoutes = Router<IRequest, [SpaceAtEdge]>()
  .get("/api/space", describeSpace)
  .get("/manifest.webmanifest", (_, { space }) => webManifest(space));
