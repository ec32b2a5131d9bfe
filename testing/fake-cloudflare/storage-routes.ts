import { DatabaseSync } from "node:sqlite";
import type { RouterType } from "itty-router";
import {
  ACCOUNT_ID,
  type Account,
  type FakeDatabase,
  numberedPage,
  PAGE_SIZE,
  type Query,
  refuse,
  routesUnder,
  success,
} from "./account.ts";

export function addDatabase(account: Account, name: string, location?: string): FakeDatabase {
  const database = {
    name,
    uuid: crypto.randomUUID(),
    location,
    sqlite: new DatabaseSync(":memory:"),
    history: [],
  };
  account.databases.push(database);
  return database;
}

function runBatch({ sqlite, history }: FakeDatabase, batch: Query[]): unknown[] {
  sqlite.exec("begin");
  try {
    const results = batch.map(({ sql, params = [] }) => ({
      success: true,
      results: sqlite.prepare(sql).all(...params),
    }));
    sqlite.exec("commit");
    history.push(batch);
    return results;
  } catch (error) {
    sqlite.exec("rollback");
    return refuse(400, 7500, `${(error as Error).message}: SQLITE_ERROR`);
  }
}

export function storageRoutes(account: Account): RouterType {
  return routesUnder(`/accounts/${ACCOUNT_ID}`)
    .get("/d1/database", (request) => {
      const found = account.databases.filter(({ name }) => name.includes(String(request.query.name ?? "")));
      return numberedPage(
        request,
        found.map(({ name, uuid }) => ({ name, uuid })),
      );
    })
    .post("/d1/database", async (request) => {
      const { name, primary_location_hint } = await request.json();
      if (account.databases.some((database) => database.name === name)) {
        refuse(400, 7502, "A database with that name already exists");
      }
      if (account.databases.length >= account.databaseLimit) {
        refuse(403, 7406, "System limit reached: databases per account");
      }
      return success({ name, uuid: addDatabase(account, name, primary_location_hint).uuid });
    })
    .post("/d1/database/:id/query", async (request) => {
      const database =
        account.databases.find(({ uuid }) => uuid === request.params.id) ??
        refuse(404, 7404, "The database could not be found");
      const body = await request.json();
      const batch: Query[] = body.batch ?? [body];
      return success(await (database.inRuntime?.(batch) ?? runBatch(database, batch)));
    })
    .all("/r2/*", () =>
      account.hasR2 ? undefined : refuse(403, 10042, "Please enable R2 through the Cloudflare Dashboard."),
    )
    .get("/r2/buckets", ({ query }) => {
      const after = atob(String(query.cursor ?? ""));
      const names = account.buckets
        .map(({ name }) => name)
        .filter((name) => name.includes(String(query.name_contains ?? "")) && name > after)
        .sort();
      const cursor = names.length > PAGE_SIZE ? btoa(names[PAGE_SIZE - 1] ?? "") : undefined;
      return success(
        { buckets: names.slice(0, PAGE_SIZE).map((name) => ({ name })) },
        { cursor, per_page: PAGE_SIZE },
      );
    })
    .post("/r2/buckets", async (request) => {
      const { name, locationHint } = await request.json();
      if (!/^[a-z\d][a-z\d-]{1,61}[a-z\d]$/.test(name)) {
        refuse(400, 10005, "The specified bucket name is not valid.");
      }
      if (account.buckets.some((bucket) => bucket.name === name)) {
        refuse(409, 10004, "The bucket you tried to create already exists, and you own it.");
      }
      account.buckets.push({ name, location: locationHint });
      return success({ name });
    });
}
