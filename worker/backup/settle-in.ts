/** What a restore does about the past that must not come back: old sign-ins, and erased people. */
import { and, eq, getTableName, not, type SQL, sql } from "drizzle-orm";
import type { Cell, Cells, Restored, RowPage } from "../../shared/backup/protocol.ts";
import { among } from "../../shared/collections/columns.ts";
import { erasures, erasuresTable } from "../../shared/collections/erasures.ts";
import { peopleTable } from "../../shared/collections/people.ts";
import { SECOND } from "../../shared/durations.ts";
import { parseChange } from "../../shared/sync/change.ts";
import {
  joinRequestsTable,
  passkeysTable,
  passwordsTable,
  picturesTable,
  recoveryCodesTable,
  sessionsTable,
} from "../auth/schema.ts";
import { newSession } from "../auth/sessions.ts";
import { Problem } from "../http/problem.ts";
import { certificatesTable } from "../nearby/schema.ts";
import { ask } from "../routes/edge.ts";
import type { Coordinator } from "../space/coordinator.ts";
import { applyChanges } from "../space/push.ts";
import { accessChangesTable, commitsTable } from "../space/schema.ts";
import type { Term } from "../space/term.ts";
import {
  holdsCredentials,
  insertions,
  OPERATOR,
  PRIVATE_TABLES,
  type Shape,
  shapeOf,
  shapesIn,
} from "./tables.ts";

const ERASURES_PER_COMMIT = 1_000;
/** What people know. Every other credential is bound to a host, or would open two spaces at once (T2). */
const PORTABLE: string[] = [passwordsTable, picturesTable, recoveryCodesTable, joinRequestsTable].map(
  getTableName,
);

export type Settled = Pick<Restored, "signIns" | "erased" | "notErased"> & { handover?: string };

interface Circumstances {
  hasCredentials: boolean;
  isSameHost: boolean;
  /** The backup's last commit. */
  through: number;
  /** The same school's space that is being replaced. */
  current: DurableObjectStub<Coordinator> | undefined;
  asBackedUp: boolean;
}

const emptying = ({ name }: Shape): SQL => sql`delete from ${sql.identifier(name)}`;

async function* pagesOf(current: DurableObjectStub<Coordinator>, table: string): AsyncGenerator<Cells[]> {
  for (let after: Cell[] | null | undefined; after !== null; ) {
    const page: RowPage = await ask(current, "readTable", { table, after }).catch(() => {
      const detail =
        "The space that is being replaced could not be read, to keep its sign-ins and erasures. Try again, or restore it as it was backed up.";
      throw new Problem(409, "current-unreadable", detail);
    });
    after = page.next;
    if (page.rows.length > 0) {
      yield page.rows;
    }
  }
}

/** Adds the rows that the restored table lacks. */
async function copyRows(
  term: Term,
  shape: Shape,
  current: DurableObjectStub<Coordinator>,
  isWanted: (row: Cells) => boolean = () => true,
): Promise<void> {
  for await (const rows of pagesOf(current, shape.name)) {
    await term.write(insertions(shape, rows.filter(isWanted)));
  }
}

async function keepCredentials(
  term: Term,
  shapes: Shape[],
  current: DurableObjectStub<Coordinator>,
): Promise<void> {
  await term.write(shapes.map(emptying));
  for (const shape of shapes) {
    await copyRows(term, shape, current);
  }
  // As on a promotion: a teacher may hold an account whose password she set, and it may be staff's again.
  const exposed = sql`select person_id from ${passwordsTable}
    where set_by_teacher and person_id in (select id from ${peopleTable} where role <> 'student')`;
  await term.write(
    [sessionsTable, passkeysTable, passwordsTable].map(
      (table) => sql`delete from ${table} where person_id in (${exposed})`,
    ),
  );
}

/** An export has none. Those that changed after it come back from their devices (S11). */
async function keepPrivateRecords(
  term: Term,
  current: DurableObjectStub<Coordinator>,
  through: number,
): Promise<void> {
  for (const table of PRIVATE_TABLES) {
    await copyRows(
      term,
      await shapeOf(term.database, table),
      current,
      ({ stored }) => Number(stored) <= through,
    );
  }
}

/** Peers believe a certificate until they hear otherwise, even if the restore undid its session or its permissions. */
async function withdrawCertificates(term: Term, current: DurableObjectStub<Coordinator>): Promise<void> {
  const { database } = term;
  await copyRows(term, await shapeOf(database, getTableName(certificatesTable)), current);
  await term.write([
    sql`update ${certificatesTable} set revoked = 1,
      notice = max(${Math.floor(term.now() / SECOND)}, (select coalesce(max(notice), 0) + 1 from ${certificatesTable}))
      where not revoked and token_hash not in (select token_hash from ${sessionsTable})`,
  ]);
  for await (const rows of pagesOf(current, getTableName(accessChangesTable))) {
    const undone = await database.orm.values<
      [string]
    >(sql`select value ->> 'person_id' from json_each(${JSON.stringify(rows)})
      where not exists (select 1 from ${accessChangesTable}
        where person_id = value ->> 'person_id' and stored = value ->> 'stored')`);
    if (undone.length > 0) {
      // A trigger outdates their certificates.
      await term.commit({
        stored: term.nextStored(),
        statements: [],
        topics: [],
        changesAccessOf: undone.flat(),
      });
    }
  }
}

async function eraseAgain(
  term: Term,
  current: DurableObjectStub<Coordinator>,
): Promise<Omit<Settled, "signIns">> {
  const counts = { erased: 0, notErased: 0 };
  for await (const rows of pagesOf(current, getTableName(erasuresTable))) {
    const all = rows.map(({ id }) => String(id));
    const known = await term.database.orm.select().from(erasuresTable).where(among(erasuresTable.id, all));
    const knownIds = new Set(known.map(({ id }) => id));
    const ids = all.filter((id) => !knownIds.has(id));
    while (ids.length > 0) {
      const changes = ids.splice(0, ERASURES_PER_COMMIT).map((id) => parseChange(erasures, { id }));
      for (const { status } of (await applyChanges(term, OPERATOR, changes)).verdicts) {
        counts[status === "refused" ? "notErased" : "erased"]++;
      }
    }
  }
  return counts;
}

async function admitFirstAdmin(term: Term): Promise<string | undefined> {
  const { id, role, deleted, alias } = peopleTable;
  const isAdmin = and(eq(role, "admin"), not(deleted));
  const admin = await term.database.orm.select({ id }).from(peopleTable).where(isAdmin).orderBy(alias).get();
  const [code, statements = []] = admin ? newSession(term, admin.id, "handover") : [];
  await term.write(statements);
  return code;
}

async function settle(
  term: Term,
  { hasCredentials, isSameHost, through, current, asBackedUp }: Circumstances,
): Promise<Settled> {
  const credentials = (await shapesIn(term.database)).filter(holdsCredentials);
  if (current && !asBackedUp) {
    await keepCredentials(term, credentials, current);
    if (!hasCredentials) {
      await keepPrivateRecords(term, current, through);
    }
    await withdrawCertificates(term, current);
    return { signIns: "current", ...(await eraseAgain(term, current)) };
  }
  if (current) {
    // This is also the way back for a space that cannot be read.
    await withdrawCertificates(term, current).catch((error: unknown) => {
      if (!(error instanceof Problem && error.code === "current-unreadable")) {
        throw error;
      }
    });
  }
  const nobodyErased = { erased: 0, notErased: 0 };
  if (!hasCredentials) {
    return { signIns: "none", ...nobodyErased, handover: await admitFirstAdmin(term) };
  }
  if (!isSameHost) {
    await term.write(credentials.filter(({ name }) => !PORTABLE.includes(name)).map(emptying));
  }
  return { signIns: isSameHost ? "backed-up" : "passwords", ...nobodyErased };
}

export function settleIn(term: Term, circumstances: Circumstances): Promise<Settled> {
  return term.exclusively(async () => {
    const { through } = circumstances;
    const settled = await settle(term, circumstances);
    if (term.through > through) {
      // The old space may have committed since an earlier try did. A device would take that try's
      // commit for the last one that survived, and not send again what came before it (S11).
      const stored = term.nextStored();
      const forget = sql`delete from ${commitsTable} where stored > ${through} and stored < ${stored}`;
      await term.commit({ stored, statements: [forget], topics: [], changesAccessOf: [] });
    }
    return settled;
  });
}
