/** The directory database, through the API. The Worker would migrate it too, but by then a failure is an outage. */
import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import {
  CREATE_MIGRATIONS_TABLE,
  type Migration,
  RECORD_MIGRATION,
  readMigrations,
  SELECT_APPLIED_MIGRATIONS,
} from "../../shared/sql/migration.ts";
import { ROOT } from "../paths.ts";
import { attempt } from "./cloudflare.ts";
import type { Deployment } from "./deployment.ts";

export interface Directory {
  applied: string[];
  /** Every slot that a new space could not claim. */
  slugsBySlot: Map<number, string>;
}

async function select<Row>({ api, account }: Deployment, id: string, sql: string): Promise<Row[]> {
  const { result } = await api.d1.database.query(id, { account_id: account, sql });
  return (result[0]?.results ?? []) as Row[];
}

/** It only reads, because a dry run calls it. */
export function readDirectory(deployment: Deployment, id: string): Promise<Directory> {
  return attempt("read the directory database", "databases", async () => {
    const names = async (sql: string): Promise<string[]> =>
      (await select<{ name: string }>(deployment, id, sql)).map(({ name }) => name);
    const tables = await names("select name from sqlite_master where type = 'table'");
    const holders = async (table: string, where: string): Promise<{ slot: number; slug: string }[]> =>
      tables.includes(table) ? select(deployment, id, `select slot, slug from ${table} where ${where}`) : [];
    // A slot that is being restored into or cleared is no space's, and is not spare either.
    const spaces = [...(await holders("slots", "state is not null")), ...(await holders("spaces", "true"))];
    return {
      applied: tables.includes("applied_migrations") ? await names(SELECT_APPLIED_MIGRATIONS) : [],
      slugsBySlot: new Map(spaces.map(({ slot, slug }) => [slot, slug])),
    };
  });
}

export function pendingMigrations(applied: string[]): Migration[] {
  const folder = join(ROOT, "migrations", "directory");
  const files = globSync("*.sql", { cwd: folder }).map((name) => [
    name,
    readFileSync(join(folder, name), "utf8"),
  ]);
  const known = readMigrations(Object.fromEntries(files));
  const unknown = applied.find((name) => !known.some((migration) => migration.name === name));
  if (unknown) {
    throw new Error(
      `A newer Daftari is deployed: its directory has the migration ${unknown}. Upgrade this copy.`,
    );
  }
  return known.filter(({ name }) => !applied.includes(name));
}

/** One batch with its record, as the Worker does it, so whichever of the two comes second changes nothing. */
export async function applyMigration(
  deployment: Deployment,
  id: string,
  migration: Migration,
): Promise<void> {
  const batch = [
    { sql: CREATE_MIGRATIONS_TABLE },
    ...migration.statements.map((sql) => ({ sql })),
    { sql: RECORD_MIGRATION, params: [migration.name] },
  ];
  try {
    await deployment.api.d1.database.query(id, { account_id: deployment.account, batch });
  } catch (error) {
    const now = await readDirectory(deployment, id).catch(() => undefined);
    if (!now?.applied.includes(migration.name)) {
      throw error;
    }
  }
}
