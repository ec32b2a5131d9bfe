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
  next?: { personIds: Set<string>; done: Promise<void> };
}

const notesByTerm = new WeakMap<Term, Notes>();

function isToday(term: Term, { time, timeZone }: Noted): boolean {
  return dayIn(timeZone, time) === dayIn(timeZone, term.now());
}

async function record(term: Term, { byPerson }: Notes, personIds: string[]): Promise<void> {
  const { orm } = term.database;
  const [lasts, school] = await Promise.all([
    orm.select().from(lastSyncsTable).where(among(lastSyncsTable.personId, personIds)),
    orm.select().from(settingsTable).get(),
  ]);
  const zone = { timeZone: school?.timeZone ?? null, settingsChanged: term.lastChange([settings.name]) };
  const due: Access[] = [];
  for (const personId of personIds) {
    const noted = { ...zone, time: lasts.find((last) => last.personId === personId)?.lastModified ?? 0 };
    byPerson.set(personId, noted);
    // The pupil may have been erased while this waited its turn.
    const access = !isToday(term, noted) && (await accessOf(term, personId));
    if (access) {
      due.push(access);
    }
  }
  if (due.length === 0) {
    return;
  }
  const stored = term.nextStored();
  const rows = due.map(({ personId }) => ({
    ...overlay(lastSyncs, undefined, { values: { personId }, lastModified: stored, author: null }),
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
  for (const { personId } of due) {
    byPerson.set(personId, { ...zone, time: stored });
  }
}

function nextTurn(term: Term, notes: Notes): NonNullable<Notes["next"]> {
  const personIds = new Set<string>();
  const close = (): void => {
    if (notes.next?.personIds === personIds) {
      notes.next = undefined;
    }
  };
  const done = term.exclusively(() => {
    close();
    return record(term, notes, [...personIds]);
  });
  // The syncs themselves have succeeded, so a failure here is left for the next ones to mend.
  return { personIds, done: done.catch(close) };
}

/** Records a pupil's first sync of the school's day. Their later ones run no query. */
export async function noteSync(term: Term, { personId, role }: Access): Promise<void> {
  const notes = notesByTerm.get(term) ?? { byPerson: new Map<string, Noted>() };
  notesByTerm.set(term, notes);
  const noted = notes.byPerson.get(personId);
  const isNoted = noted?.settingsChanged === term.lastChange([settings.name]) && isToday(term, noted);
  if (role === "student" && !isNoted) {
    notes.next ??= nextTurn(term, notes);
    notes.next.personIds.add(personId);
    await notes.next.done;
  }
}
