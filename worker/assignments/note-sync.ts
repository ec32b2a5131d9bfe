import type { Access } from "../../shared/access/access.ts";
import { lastSyncs } from "../../shared/assignments/last-syncs.ts";
import { lastSyncsTable } from "../../shared/assignments/schema.ts";
import { among } from "../../shared/collections/columns.ts";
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

interface Notes {
  byPerson: Map<string, Noted>;
  /** The pupils who wait for the next turn. A morning's crowd shares a few commits, not one each. */
  next?: { timeByPerson: Map<string, number>; done: Promise<void> };
}

const notesByTerm = new WeakMap<Term, Notes>();

function covers({ time, timeZone }: Noted, at: number): boolean {
  return dayIn(timeZone, time) >= dayIn(timeZone, at);
}

async function record(term: Term, { byPerson }: Notes, timeByPerson: Map<string, number>): Promise<void> {
  const { orm } = term.database;
  const [lasts, school] = await Promise.all([
    orm
      .select()
      .from(lastSyncsTable)
      .where(among(lastSyncsTable.personId, [...timeByPerson.keys()])),
    orm.select().from(settingsTable).get(),
  ]);
  const zone = { timeZone: school?.timeZone ?? null, settingsChanged: term.lastChange([settings.name]) };
  const due: (Access & { at: number })[] = [];
  for (const [personId, at] of timeByPerson) {
    const noted = { ...zone, time: lasts.find((last) => last.personId === personId)?.lastModified ?? 0 };
    byPerson.set(personId, noted);
    // The pupil may have been erased while this waited its turn.
    const access = !covers(noted, at) && (await accessOf(term, personId));
    if (access) {
      due.push({ ...access, at });
    }
  }
  if (due.length === 0) {
    return;
  }
  const stored = term.nextStored();
  const rows = due.map(({ personId, at }) => ({
    ...overlay(lastSyncs, undefined, { values: { personId }, lastModified: at, author: null }),
    stored,
  }));
  await term.commit({
    stored,
    statements: upserts(lastSyncs, rows),
    topics: due.flatMap(({ personId, learns }) =>
      topicsOfRow(lastSyncs, { classIds: learns, personIds: [personId] }),
    ),
    changesAccessOf: [],
  });
  for (const { personId, at } of due) {
    byPerson.set(personId, { ...zone, time: at });
  }
}

function nextTurn(term: Term, notes: Notes): NonNullable<Notes["next"]> {
  const timeByPerson = new Map<string, number>();
  const close = (): void => {
    if (notes.next?.timeByPerson === timeByPerson) {
      notes.next = undefined;
    }
  };
  const done = term.exclusively(() => {
    close();
    return record(term, notes, timeByPerson);
  });
  // The syncs themselves have succeeded, so a failure here is left for the next ones to mend.
  return { timeByPerson, done: done.catch(close) };
}

/**
 * Records a pupil's first sync of the school's day. Their later ones run no query. A sync that was carried
 * counts for when it was `made`.
 */
export async function noteSync(term: Term, { personId, role }: Access, made = term.now()): Promise<void> {
  const at = Math.max(Math.min(made, term.now()), 1);
  const notes = notesByTerm.get(term) ?? { byPerson: new Map<string, Noted>() };
  notesByTerm.set(term, notes);
  const noted = notes.byPerson.get(personId);
  const isNoted = noted?.settingsChanged === term.lastChange([settings.name]) && covers(noted, at);
  if (role === "student" && !isNoted) {
    notes.next ??= nextTurn(term, notes);
    const { timeByPerson, done } = notes.next;
    timeByPerson.set(personId, Math.max(at, timeByPerson.get(personId) ?? 0));
    await done;
  }
}
