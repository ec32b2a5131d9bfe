/** How a slot changes hands. Each change is one transaction of the directory, which alone says whose a slot is. */
import { and, desc, eq, lte, type SQL, sql } from "drizzle-orm";
import { HOUR, MINUTE } from "../../shared/durations.ts";
import type { Env } from "../env.ts";
import { Problem } from "../http/problem.ts";
import { dropAbandonedClaims, forgetSpace, openDirectory, slugTaken, spareSlots } from "./directory.ts";
import {
  formerSpacesTable,
  foundedOf,
  type SlotEntry,
  type SpaceEntry,
  slotsTable,
  spacesTable,
} from "./schema.ts";
import type { Tenancy } from "./slots.ts";

/** A restore that sends nothing for this long has been abandoned. */
const RESTORE_EXPIRES = HOUR;
const RENEW_EVERY = 5 * MINUTE;
/** A coordinator can still commit between leaving the directory and hearing of it. */
const LINGERS = 15 * MINUTE;

function isTenancy({ slot, generation }: Tenancy): SQL {
  return sql`(slot = ${slot} and generation = ${generation})`;
}

export async function slotOf(env: Env, tenancy: Tenancy): Promise<SlotEntry | undefined> {
  return (await openDirectory(env)).orm.select().from(slotsTable).where(isTenancy(tenancy)).get();
}

export async function tenantOf(env: Env, tenancy: Tenancy): Promise<SpaceEntry | undefined> {
  return (await openDirectory(env)).orm.select().from(spacesTable).where(isTenancy(tenancy)).get();
}

function markForClearing(space: SpaceEntry, when: SQL): SQL {
  return sql`insert into slots (slot, generation, state, slug)
    select slot, generation, 'clearing', slug from spaces where ${isTenancy(space)} and ${when}
    on conflict (slot) do update set state = 'clearing', slug = excluded.slug, restore_id = null`;
}

function noteDeparture(space: SpaceEntry, when: SQL): SQL {
  return sql`insert or ignore into former_spaces (slug, created, ended, founded)
    select slug, created, ${Date.now()}, ${foundedOf(space)} from spaces where ${isTenancy(space)} and ${when}`;
}

/** Frees the slug at once. The slot stays taken until its coordinator has emptied it. */
export async function unlist(env: Env, space: SpaceEntry): Promise<void> {
  await (await openDirectory(env)).batch([
    markForClearing(space, sql`true`),
    noteDeparture(space, sql`true`),
    sql`delete from spaces where ${isTenancy(space)}`,
  ]);
  forgetSpace(space.slug);
}

export async function releaseCleared(env: Env, tenancy: Tenancy): Promise<void> {
  await (await openDirectory(env)).batch([
    sql`update slots set state = null, slug = '', restore_id = null, generation = generation + 1
      where ${isTenancy(tenancy)} and state = 'clearing'`,
  ]);
}

/** Takes a spare slot for a restore. Asked again, it gives the same one. */
export async function claimForRestore(env: Env, restoreId: string, slug: string): Promise<SlotEntry> {
  const now = Date.now();
  await (await openDirectory(env)).batch([
    dropAbandonedClaims(now),
    sql`insert or replace into slots (slot, generation, state, slug, restore_id, expires)
      select slot, generation, 'restoring', ${slug}, ${restoreId}, ${now + RESTORE_EXPIRES}
      from ${spareSlots(env, now)} where not exists (select 1 from slots where restore_id = ${restoreId})
      order by slot limit 1`,
  ]);
  const claimed = await findRestore(env, restoreId);
  if (!claimed) {
    const detail =
      "A restore needs a spare slot, so that the space stays whole until it ends. Add one, or delete a space.";
    throw new Problem(503, "no-free-slot", detail);
  }
  return claimed;
}

/** Finding a restore keeps it from expiring. */
export async function findRestore(env: Env, restoreId: string): Promise<SlotEntry | undefined> {
  const { orm } = await openDirectory(env);
  const ours = eq(slotsTable.restoreId, restoreId);
  const found = await orm.select().from(slotsTable).where(ours).get();
  const expires = Date.now() + RESTORE_EXPIRES;
  if (found?.state === "restoring" && expires - (found.expires ?? 0) > RENEW_EVERY) {
    await orm.update(slotsTable).set({ expires }).where(ours);
  }
  return found;
}

/** Does nothing to a restore that has finished. With no `state`, the slot was never written to. */
export async function abandonRestore(env: Env, tenancy: Tenancy, state: "clearing" | null): Promise<void> {
  const { orm } = await openDirectory(env);
  await orm
    .update(slotsTable)
    .set({ state, restoreId: null })
    .where(and(isTenancy(tenancy), eq(slotsTable.state, "restoring")));
}

/**
 * Points the slug at the restored slot, and hands the replaced one over for clearing. Until this
 * transaction the old space is served whole, and after it the new one.
 */
export async function moveIn(
  env: Env,
  into: Tenancy,
  { slug, name, founded }: { slug: string; name: string; founded: number },
  replaced: SpaceEntry | undefined,
): Promise<void> {
  const isReady = sql`exists (select 1 from slots where ${isTenancy(into)} and state = 'restoring')`;
  const isSameSchool = replaced && foundedOf(replaced) === founded;
  const created = isSameSchool ? replaced.created : Date.now();
  const statements = replaced
    ? [
        markForClearing(replaced, isReady),
        ...(isSameSchool ? [] : [noteDeparture(replaced, isReady)]),
        sql`update spaces set slot = ${into.slot}, generation = ${into.generation}, name = ${name},
          created = ${created}, founded = ${founded} where ${isTenancy(replaced)} and ${isReady}`,
      ]
    : [
        sql`insert into spaces (slug, name, slot, generation, status, created, founded)
          select ${slug}, ${name}, ${into.slot}, ${into.generation}, 'active', ${created}, ${founded}
          where ${isReady} on conflict do nothing`,
      ];
  const results = await (await openDirectory(env)).batch([
    ...statements,
    sql`update slots set state = null where ${isTenancy(into)}
      and exists (select 1 from spaces where ${isTenancy(into)}) returning slot`,
  ]);
  if (!results.at(-1)?.length) {
    throw slugTaken(slug);
  }
}

/** Whether another school had this space's address at that time. */
export async function wasAnothers(env: Env, space: SpaceEntry, time: number): Promise<boolean> {
  const { slug, created } = formerSpacesTable;
  const { orm } = await openDirectory(env);
  const last = await orm
    .select()
    .from(formerSpacesTable)
    .where(and(eq(slug, space.slug), lte(created, time)))
    .orderBy(desc(created))
    .get();
  return !!last && time < Math.min(space.created, last.ended + LINGERS) && last.founded !== foundedOf(space);
}
