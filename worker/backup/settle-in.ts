/** What a restore does about the past that must not come back: old sign-ins, and erased people. */
import { and, eq, getTableName, not, type SQL, sql } from "drizzle-orm";
import type { Access } from "../../shared/access/access.ts";
import type { Cell, Cells, Restored, RowPage } from "../../shared/backup/protocol.ts";
import { among } from "../../shared/collections/columns.ts";
import { erasures, erasuresTable } from "../../shared/collections/erasures.ts";
import { peopleTable } from "../../shared/collections/people.ts";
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
import { accessChangesTable } from "../space/schema.ts";
import type { Term } from "../space/term.ts";
import { holdsCredentials, insertions, type Shape, shapesIn } from "./tables.ts";

const ERASURES_PER_COMMIT = 1_000;
/** What people know. Every other credential is bound to a host, or would open two spaces at once (T2). */
const PORTABLE: string[] = [passwordsTable, picturesTable, recoveryCodesTable, joinRequestsTable].map(
  getTableName,
);
const OPERATOR: Access = { personId: "operator:restore", role: "admin", teaches: [], learns: [], changed: 0 };

export type Settled = Pick<Restored, "signIns" | "erased" | "notErased"> & { handover?: string };

interface Circumstances {
  hasCredentials: boolean;
  isSameHost: boolean;
  /** The same school's space that is being replaced. */
  current: DurableObjectStub<Coordinator> | undefined;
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

async function keepCredentials(
  term: Term,
  shapes: Shape[],
  current: DurableObjectStub<Coordinator>,
): Promise<void> {
  await term.write(shapes.map(emptying));
  for (const shape of shapes) {
    for await (const rows of pagesOf(current, shape.name)) {
      await term.write(insertions(shape, rows));
    }
  }
  // A change of permissions that the restore undid must not outdate every later certificate.
  await term.write([
    sql`update ${certificatesTable} set outdated = coalesce(
      (select stored from ${accessChangesTable} where person_id = ${certificatesTable.personId}), 0)
      where outdated is not null`,
  ]);
  // As on a promotion: a teacher may hold an account whose password she set, and it may be staff's again.
  const exposed = sql`select person_id from ${passwordsTable}
    where set_by_teacher and person_id in (select id from ${peopleTable} where role <> 'student')`;
  await term.write(
    [sessionsTable, passkeysTable, passwordsTable].map(
      (table) => sql`delete from ${table} where person_id in (${exposed})`,
    ),
  );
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

export function settleIn(
  term: Term,
  { hasCredentials, isSameHost, current }: Circumstances,
): Promise<Settled> {
  return term.exclusively(async () => {
    const credentials = (await shapesIn(term.database)).filter(holdsCredentials);
    if (current) {
      await keepCredentials(term, credentials, current);
      return { signIns: "current", ...(await eraseAgain(term, current)) };
    }
    const nobodyErased = { erased: 0, notErased: 0 };
    if (!hasCredentials) {
      return { signIns: "none", ...nobodyErased, handover: await admitFirstAdmin(term) };
    }
    if (!isSameHost) {
      await term.write(credentials.filter(({ name }) => !PORTABLE.includes(name)).map(emptying));
    }
    return { signIns: isSameHost ? "backed-up" : "passwords", ...nobodyErased };
  });
}
