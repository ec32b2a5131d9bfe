import { and, eq, lt, ne, type SQL, sql } from "drizzle-orm";
import { DIRECTORY_MIGRATIONS } from "../../migrations/directory.ts";
import { MINUTE, SECOND } from "../../shared/durations.ts";
import { fold } from "../../shared/text/names.ts";
import type { Env } from "../env.ts";
import { Problem } from "../http/problem.ts";
import { Database } from "../sql/database.ts";
import { migrate } from "../sql/migrate.ts";
import { type SpaceEntry, spacesTable } from "./schema.ts";
import { boundSlots, type Tenancy } from "./slots.ts";

const REMEMBER_FOR = 30 * SECOND;
/** No request lives this long, so a claim this old was left by one that died. */
const CLAIM_EXPIRES = 10 * MINUTE;

const rememberedBySlug = new Map<string, { space: SpaceEntry; until: number }>();
let migrated = false;

export async function openDirectory(env: Env): Promise<Database> {
  // A flag and not a promise: a Worker's request cannot wait on another request's I/O.
  if (!migrated) {
    await migrate(env.DIRECTORY, DIRECTORY_MIGRATIONS);
    migrated = true;
  }
  return new Database(env.DIRECTORY);
}

/** An active or suspended space, as it was at most half a minute ago. */
export async function findSpace(env: Env, slug: string): Promise<SpaceEntry | undefined> {
  const remembered = rememberedBySlug.get(slug);
  return remembered && remembered.until > Date.now() ? remembered.space : readSpace(env, slug);
}

export async function readSpace(env: Env, slug: string): Promise<SpaceEntry | undefined> {
  const { orm } = await openDirectory(env);
  const space = await orm.select().from(spacesTable).where(eq(spacesTable.slug, slug)).get();
  if (!space || space.status === "claimed") {
    forgetSpace(slug);
    return undefined;
  }
  rememberedBySlug.set(slug, { space, until: Date.now() + REMEMBER_FOR });
  return space;
}

/** For when the coordinator says that it is no longer this slug's. */
export function forgetSpace(slug: string): void {
  rememberedBySlug.delete(slug);
}

export async function amendSpace(
  env: Env,
  slug: string,
  changes: { status: "active" | "suspended" } | { quota: number | null },
): Promise<SpaceEntry | undefined> {
  const { orm } = await openDirectory(env);
  await orm
    .update(spacesTable)
    .set(changes)
    .where(and(eq(spacesTable.slug, slug), ne(spacesTable.status, "claimed")));
  return readSpace(env, slug);
}

function isAbandoned(now: number): SQL {
  return sql`(${eq(spacesTable.status, "claimed")} and ${lt(spacesTable.created, now - CLAIM_EXPIRES)})`;
}

export function dropAbandonedClaims(now: number): SQL {
  return sql`delete from spaces where ${isAbandoned(now)}`;
}

/** The `slot` and `generation` of every slot that can be claimed. */
export function spareSlots(env: Env, now: number): SQL {
  return sql`(select value as slot, coalesce(slots.generation, 0) as generation
    from json_each(${JSON.stringify(boundSlots(env))}) left join slots on slots.slot = value
    where state is null and value not in (select slot from spaces where not ${isAbandoned(now)}))`;
}

export async function freeSlots(env: Env): Promise<number> {
  const { orm } = await openDirectory(env);
  const [row] = await orm.all<{ free: number }>(
    sql`select count(*) as free from ${spareSlots(env, Date.now())}`,
  );
  return row?.free ?? 0;
}

export function slugTaken(slug: string): Problem {
  return new Problem(409, "slug-taken", `slug: another school already has "${slug}"`, { field: "slug" });
}

/** One statement picks the slot and takes it, so two sign-ups never get the same one. */
async function claimSlot(env: Env, directory: Database, slug: string, name: string): Promise<Tenancy> {
  const now = Date.now();
  const [, claimed, sameSlug] = await directory.batch<Tenancy>([
    dropAbandonedClaims(now),
    sql`insert into spaces (slug, name, slot, generation, status, created)
      select ${slug}, ${name}, slot, generation, 'claimed', ${now} from ${spareSlots(env, now)}
      where true order by slot limit 1
      on conflict do nothing returning slot, generation`,
    sql`select slot from spaces where slug = ${slug}`,
  ]);
  if (claimed?.[0]) {
    return claimed[0];
  }
  if (sameSlug?.[0]) {
    throw slugTaken(slug);
  }
  throw new Problem(
    503,
    "no-free-slot",
    "This service has no room for another school. Ask whoever runs it to add a slot.",
  );
}

/** Claims a spare slot, and lists the space once `setUp` has made it usable. */
export async function createSpace<T>(
  env: Env,
  { slug, name, listed }: { slug: string; name: string; listed?: boolean },
  setUp: (tenancy: Tenancy) => Promise<T>,
): Promise<T> {
  const directory = await openDirectory(env);
  const tenancy = await claimSlot(env, directory, slug, name);
  const ours = and(eq(spacesTable.slug, slug), eq(spacesTable.status, "claimed"));
  try {
    const result = await setUp(tenancy);
    await directory.orm
      .update(spacesTable)
      .set({ status: "active", listedAs: listed ? fold(name) : null })
      .where(ours);
    forgetSpace(slug);
    return result;
  } catch (error) {
    await directory.orm.delete(spacesTable).where(ours);
    throw error;
  }
}
