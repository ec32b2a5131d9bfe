import { and, gt, lte, or, type SQL, sql } from "drizzle-orm";
import type { Access } from "../../shared/access/access.ts";
import { keptReach, type Reach, within } from "../../shared/access/reach.ts";
import { type Collection, columnOf } from "../../shared/collections/collection.ts";
import { COLLECTIONS } from "../../shared/collections/index.ts";
import type { Position } from "../../shared/sql/list-query.ts";
import { commaList, comparedTo } from "../../shared/sql/rows.ts";
import type { Pull, PullResult } from "../../shared/sync/protocol.ts";
import type { Caller } from "../auth/sessions.ts";
import type { Delivered, Rows } from "./aliases.ts";
import { positionOf } from "./lists.ts";
import { readPage } from "./pages.ts";
import type { Term } from "./term.ts";
import { accessTopic, topicsOfReach } from "./topics.ts";

/** Up to this many collections are simply read. */
const FEW_COLLECTIONS = 4;
/** A collection's condition binds up to eight parameters, and D1 allows 100. */
const PROBES_PER_QUERY = 12;

export interface PulledPage extends Delivered {
  batches: Rows[];
  result: PullResult;
  /** The cursor that was really used: 0 when the whole set is being sent. */
  since: number;
  /** False when memory alone showed that there was nothing to send. */
  askedDatabase: boolean;
}

function orderOf(collection: Collection): string[] {
  return ["stored", ...collection.key];
}

/**
 * Every commit that can change what this pull returns is filed under one of these. A row belongs to
 * a set by its own fields or through another row of the same set, such as an enrollment.
 */
export function topicsOfPull(access: Access, { classIds }: Pull): string[] {
  const kept = COLLECTIONS.flatMap((each) => topicsOfReach(each, keptReach(each, access, classIds)));
  return [accessTopic(access.personId), ...kept];
}

/** The rows of a reach that are stored after `from`, or that it has gained since `since` (S4). */
function newsIn(collection: Collection, reach: Reach, since: number, from: number): SQL | undefined {
  const stored = columnOf(collection, "stored");
  const changedIn = (part: Reach): SQL | undefined =>
    and(within(collection, part), gt(stored, Math.max(since, from)));
  if (!collection.follows || since === 0 || reach === "everything" || !reach.classIds?.length) {
    return changedIn(reach);
  }
  const { classIds, personIds } = reach;
  // Kept flat, so that SQLite answers each part from an index.
  return or(
    changedIn({ classIds }),
    personIds?.length ? changedIn({ personIds }) : undefined,
    and(collection.follows.gained(classIds, since), gt(stored, from)),
  );
}

/**
 * A coordinator that has just woken knows nothing of what changed, and most of a first pull's
 * collections are empty. This finds those with rows in one round trip to D1, instead of one for each.
 */
async function worthReading(
  { database }: Term,
  collections: Collection[],
  where: (collection: Collection) => SQL | undefined,
): Promise<Collection[]> {
  if (collections.length <= FEW_COLLECTIONS) {
    return collections;
  }
  const probes = collections.map((each) => sql`exists (select 1 from ${each.table} where ${where(each)})`);
  const queries = Array.from({ length: Math.ceil(probes.length / PROBES_PER_QUERY) }, (_, index) => {
    const some = probes.slice(index * PROBES_PER_QUERY, (index + 1) * PROBES_PER_QUERY);
    return database.orm.values(sql`select ${commaList(some)}`);
  });
  const found = (await Promise.all(queries)).flat(2);
  return collections.filter((_, index) => found[index]);
}

/**
 * One page of what changed in a kept set, collection by collection. Every page of a pull ends at
 * the commit where the first one did; a row that changes meanwhile comes with the next pull.
 */
export async function pullPage(term: Term, caller: Caller, pull: Pull, maxRows: number): Promise<PulledPage> {
  const { access } = caller;
  const knownThrough = pull.resume?.through ?? pull.since ?? 0;
  const sinceIgnored = knownThrough > 0 && access.changed > knownThrough;
  const since = sinceIgnored ? 0 : (pull.since ?? 0);
  const resume = sinceIgnored ? undefined : pull.resume;
  const through = Math.min(resume?.through ?? caller.through, caller.through);
  const reachOf = (collection: Collection): Reach => keptReach(collection, access, pull.classIds);

  const unsent = (collection: Collection, after: Position | undefined): SQL | undefined => {
    return and(
      newsIn(collection, reachOf(collection), since, Number(after?.[0] ?? 0) - 1 || 0),
      lte(columnOf(collection, "stored"), through),
      after && comparedTo(collection, orderOf(collection), ">", after),
    );
  };
  const first = Math.max(
    COLLECTIONS.findIndex(({ name }) => name === resume?.collection),
    0,
  );
  const suspects = COLLECTIONS.slice(first).filter(
    (collection) => term.lastChange(topicsOfReach(collection, reachOf(collection))) > since,
  );
  const changed = await worthReading(term, suspects, (collection) => unsent(collection, undefined));

  const page: PulledPage = {
    batches: [],
    result: sinceIgnored ? { sinceIgnored } : {},
    since,
    askedDatabase: suspects.length > 0,
    through,
    reachOf,
  };
  let room = maxRows;
  for (const [index, collection] of changed.entries()) {
    const order = orderOf(collection);
    const start = collection.name === resume?.collection ? resume.after : undefined;
    const { rows, hasMore } = await readPage(term.database, collection, unsent(collection, start), {
      order,
      limit: room,
    });
    page.batches.push({ collection, rows });
    room -= rows.length;
    if (hasMore) {
      const last = rows.at(-1);
      const after = last ? positionOf(last, order) : start;
      page.result.resume = { through, collection: collection.name, after };
      if (!resume) {
        const count = (each: Collection): Promise<number> =>
          term.database.orm.$count(each.table, unsent(each, each === collection ? after : undefined));
        page.result.remaining = (await Promise.all(changed.slice(index).map(count))).reduce((a, b) => a + b);
      }
      break;
    }
  }
  return page;
}
