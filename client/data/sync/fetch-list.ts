/** Pages of rows that a screen needs and the device does not keep. They go by ETag, never by `since` (S5). */
import { and } from "drizzle-orm";
import * as z from "zod/mini";
import { CONSISTENT_THROUGH, SEEN } from "../../../shared/api/names.ts";
import { type Collection, keyOf, type Row, type Values } from "../../../shared/collections/collection.ts";
import { collectionNamed } from "../../../shared/collections/index.ts";
import { LIMITS } from "../../../shared/limits.ts";
import {
  decodeCursor,
  type ListQuery,
  listCondition,
  parseListQuery,
} from "../../../shared/sql/list-query.ts";
import { comparedTo } from "../../../shared/sql/rows.ts";
import type { Account } from "../accounts/account.ts";
import type { Replica } from "../replica/replica.ts";
import { listsTable } from "../replica/schema.ts";
import { getState, setState } from "../replica/state.ts";
import { now, type Store, selectRows } from "../replica/store.ts";
import { accessOf } from "./accounts.ts";
import { storeRecords } from "./apply-reply.ts";
import { serverVersions } from "./layers.ts";
import type { Link } from "./link.ts";
import { LinkError } from "./link-error.ts";
import { beginEpoch } from "./restore.ts";
import { findList, type ListName, named } from "./stored-lists.ts";
import { orThrow } from "./write.ts";

const pageModel = z.object({
  items: z.array(z.record(z.string(), z.unknown())),
  next: z.nullable(z.string()),
});

interface Fetched {
  /** Absent if it has not changed. */
  page: z.infer<typeof pageModel> | undefined;
  etag: string;
  through: number;
}

async function get(store: Store, link: Link, token: string, path: string, etag?: string): Promise<Fetched> {
  const seen = getState(store.replica, "seen");
  try {
    const headers = { [SEEN]: String(seen), ...(etag && { "If-None-Match": etag }) };
    const answer = await link.exchange({ method: "GET", path, token, headers });
    const page = pageModel.safeParse(answer.body).data;
    const through = Date.parse(answer.headers.get(CONSISTENT_THROUGH) ?? "");
    if (Number.isNaN(through) || (!page && (answer.body !== undefined || !etag))) {
      throw new LinkError("garbled");
    }
    // A row committed while the page was being read is past the watermark, and must be vouched for too.
    const commits = (page?.items ?? []).map(({ stored }) => Date.parse(String(stored)) || 0);
    setState(store.replica, "seen", Math.max(through, ...commits));
    return { page, etag: answer.headers.get("ETag") ?? "", through };
  } catch (error) {
    if (error instanceof LinkError && error.fault === "restored") {
      beginEpoch(store, error.problem?.survivor ?? 0);
    }
    throw error;
  }
}

/** The keys of the device's rows that fall in a page that ends at `next`. */
function keysInPage(replica: Replica, accountId: string, query: ListQuery, next: string | null): string[] {
  const { collection, order, cursor } = query;
  const access = accessOf(replica, accountId);
  if (!access) {
    return [];
  }
  const end = next ? decodeCursor(next) : undefined;
  const inPage = and(
    listCondition(query, access),
    cursor && comparedTo(collection, order, ">", cursor.after),
    end && comparedTo(collection, order, "<=", end.after),
  );
  return selectRows(replica, collection, inPage).map((row) => keyOf(collection, row));
}

/** Rows that the device shows in this page and the server did not: renamed, moved, or gone. */
function leavers(
  replica: Replica,
  accountId: string,
  query: ListQuery,
  { items, next }: z.infer<typeof pageModel>,
): Row[] {
  const { collection } = query;
  const listed = new Set(items.map((item) => keyOf(collection, item)));
  const unlisted = keysInPage(replica, accountId, query, next).filter((key) => !listed.has(key));
  return [...serverVersions(replica, collection, unlisted).values()].filter((row) => !!row);
}

/** Asks what became of rows, a few at a time. Each key field is also a filter. */
async function trace(
  store: Store,
  link: Link,
  token: string,
  collection: Collection,
  rows: Row[],
): Promise<Values[]> {
  const perRequest =
    collection.key.length === 1
      ? LIMITS.filterValues
      : Math.floor(LIMITS.recordsPerList ** (1 / collection.key.length));
  const found: Values[] = [];
  for (let start = 0; start < rows.length; start += perRequest) {
    const parameters = new URLSearchParams({ includeDeleted: "true" });
    for (const field of collection.key) {
      for (const value of new Set(rows.slice(start, start + perRequest).map((row) => String(row[field])))) {
        parameters.append(field, value);
      }
    }
    found.push(
      ...((await get(store, link, token, `/api/${collection.name}?${parameters}`)).page?.items ?? []),
    );
  }
  return found;
}

/** Brings one page up to date. Call it in the link's turn. */
export async function fetchList(store: Store, link: Link, { token }: Account, name: ListName): Promise<void> {
  const { replica } = store;
  const collection = collectionNamed(name.collection);
  const query = orThrow(parseListQuery(collection, new URLSearchParams(name.query)));
  const known = findList(replica, name);
  // A row may have entered the page here and left it again on the server, which a 304 would hide.
  const isAsStored = known && keysInPage(replica, name.accountId, query, known.next).length <= known.held;
  const { page, etag, through } = await get(
    store,
    link,
    token,
    `/api/${collection.name}?${name.query}`,
    isAsStored ? known.etag : undefined,
  );
  if (!page) {
    replica.orm
      .update(listsTable)
      .set({ through, checked: now(store) })
      .where(named(name))
      .run();
    return;
  }
  const left = leavers(replica, name.accountId, query, page);
  const traced = await trace(store, link, token, collection, left);
  replica.transaction(() => {
    // The account may have signed out while the page was on its way.
    if (!accessOf(replica, name.accountId)) {
      return;
    }
    const stillThere = new Set(traced.map((record) => keyOf(collection, record)));
    const gone = left.map((row) => keyOf(collection, row)).filter((key) => !stillThere.has(key));
    if (gone.length > 0) {
      // Only a restore or lost permissions make a row vanish. Sync learns which, and prunes.
      setState(replica, "pruneDue", true);
    }
    storeRecords(store, collection, [...page.items, ...traced]);
    const held = keysInPage(replica, name.accountId, query, page.next).length;
    replica.orm.delete(listsTable).where(named(name)).run();
    replica.orm
      .insert(listsTable)
      .values({ ...name, etag, next: page.next, through, held, checked: now(store) })
      .run();
  });
}
