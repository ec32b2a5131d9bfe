import { eq } from "drizzle-orm";
import type { Access } from "../../shared/access/access.ts";
import { lastSyncs } from "../../shared/assignments/last-syncs.ts";
import { lastSyncsTable } from "../../shared/assignments/schema.ts";
import { settings, settingsTable } from "../../shared/collections/settings.ts";
import { dayIn } from "../../shared/school/calendar.ts";
import { upserts } from "../../shared/sql/rows.ts";
import { overlay } from "../../shared/sync/merge.ts";
import { accessOf } from "../auth/accesses.ts";
import type { Term } from "../space/term.ts";
import { topicsOfRow } from "../space/topics.ts";

interface Noted {
  time: number;
  timeZone: string | null;
  /** The commit that last changed the settings, when the zone was read. */
  settingsChanged: number;
}

const notedByTerm = new WeakMap<Term, Map<string, Noted>>();

function covers({ time, timeZone }: Noted, at: number): boolean {
  return dayIn(timeZone, time) >= dayIn(timeZone, at);
}

async function record(term: Term, personId: string, at: number): Promise<Noted> {
  const { orm } = term.database;
  const last = await orm.select().from(lastSyncsTable).where(eq(lastSyncsTable.personId, personId)).get();
  const noted = {
    time: last?.lastModified ?? 0,
    timeZone: (await orm.select().from(settingsTable).get())?.timeZone ?? null,
    settingsChanged: term.lastChange([settings.name]),
  };
  // The pupil may have been erased while this waited its turn.
  const access = await accessOf(term, personId);
  if (!access || covers(noted, at)) {
    return noted;
  }
  const stored = term.nextStored();
  const row = overlay(lastSyncs, undefined, { values: { personId }, lastModified: at, author: null });
  await term.commit({
    stored,
    statements: upserts(lastSyncs, [{ ...row, stored }]),
    topics: topicsOfRow(lastSyncs, { classIds: access.learns, personIds: [personId] }),
    changesAccessOf: [],
  });
  return { ...noted, time: at };
}

/**
 * Records a pupil's first sync of the school's day. Their later ones run no query. A sync that was carried
 * counts for when it was `made`.
 */
export async function noteSync(term: Term, { personId, role }: Access, made = term.now()): Promise<void> {
  const at = Math.max(Math.min(made, term.now()), 1);
  const notedByPerson = notedByTerm.get(term) ?? new Map<string, Noted>();
  notedByTerm.set(term, notedByPerson);
  const noted = notedByPerson.get(personId);
  const isNoted = noted?.settingsChanged === term.lastChange([settings.name]) && covers(noted, at);
  if (role === "student" && !isNoted) {
    // The sync itself has succeeded, so a failure here is left for the next one to mend.
    await term
      .exclusively(async () => notedByPerson.set(personId, await record(term, personId, at)))
      .catch(() => undefined);
  }
}
