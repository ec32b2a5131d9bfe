/** The coordinator's side of a restore. Nobody is served from its slot until the last step. */
import { sql } from "drizzle-orm";
import { SPACE_MIGRATIONS } from "../../migrations/space.ts";
import { type Cells, type Manifest, type Restore, rowModel } from "../../shared/backup/protocol.ts";
import type { Migration } from "../../shared/sql/migration.ts";
import { isoTime } from "../../shared/sync/records.ts";
import { readSpace, slugTaken } from "../directory/directory.ts";
import { foundedOf, type SpaceEntry } from "../directory/schema.ts";
import { coordinatorOf, type Tenancy } from "../directory/slots.ts";
import { abandonRestore, moveIn, slotOf } from "../directory/tenancies.ts";
import type { Env } from "../env.ts";
import { badField, Problem } from "../http/problem.ts";
import type { Space } from "../space/space.ts";
import { Database } from "../sql/database.ts";
import { migrate } from "../sql/migrate.ts";
import { countFiles } from "../storage/meter.ts";
import { type Settled, settleIn } from "./settle-in.ts";
import { dropping } from "./snapshots.ts";
import { insertions, quoted, shapeOf, shapesIn } from "./tables.ts";

const PROGRESS = "restore";

interface Progress {
  restore: Restore;
  /** The backup's last commit. It is set once everything has arrived, and no row is taken after that. */
  through?: number;
  settled?: Settled;
}

interface Parts {
  env: Env;
  tenancy: Tenancy;
  d1: D1Database;
  bucket: R2Bucket;
  kept: SyncKvStorage;
  space: Space;
}

export function noSuchRestore(): Problem {
  return new Problem(404, "unknown-restore", "id: this restore has ended, or was abandoned. Start again.");
}

/** The migrations that make the schema which the backup has. */
export function migrationsOf({ migrations }: Manifest): Migration[] {
  const unknown = migrations.find((name) => !SPACE_MIGRATIONS.some((migration) => migration.name === name));
  if (unknown !== undefined) {
    const detail = `The backup is from a newer release, with the migration ${unknown}. Upgrade this deployment first.`;
    throw new Problem(409, "newer-backup", detail);
  }
  return SPACE_MIGRATIONS.filter(({ name }) => migrations.includes(name));
}

/** Throws unless the slug is as the operator saw it when they agreed to replace what is there. */
export async function spaceToReplace(env: Env, { slug, replaces }: Restore): Promise<SpaceEntry | undefined> {
  const space = await readSpace(env, slug);
  if (space && (replaces === null || isoTime(space.created) !== replaces)) {
    throw slugTaken(slug);
  }
  return space;
}

function parseRows(lines: string): Cells[] {
  try {
    return lines
      .split("\n")
      .filter(Boolean)
      .map((line) => rowModel.parse(JSON.parse(line)));
  } catch {
    throw badField("body", "must be one JSON object to a line, of text, numbers and nulls");
  }
}

/** Its methods must take turns with each other, and with clearing the slot. */
export class Restorer {
  private readonly parts: Parts;
  private readonly database: Database;

  constructor(parts: Parts) {
    this.parts = parts;
    this.database = new Database(parts.d1);
  }

  async begin(restore: Restore): Promise<void> {
    const { env, tenancy, d1, kept, space } = this.parts;
    if (kept.get(PROGRESS)) {
      return;
    }
    if ((await slotOf(env, tenancy))?.state !== "restoring") {
      throw noSuchRestore();
    }
    if (await this.holdsAnotherSchool()) {
      await abandonRestore(env, tenancy, null);
      throw new Problem(
        409,
        "slot-in-use",
        `The directory lists slot ${tenancy.slot} as spare, but it holds a school's data`,
      );
    }
    space.endTerm();
    await this.database.batch([sql`select 1`, ...(await dropping(this.database, ""))]);
    await migrate(d1, migrationsOf(restore.manifest));
    // A migration may add rows of its own, and the backup has what became of them.
    const tables = (await shapesIn(this.database)).filter(({ name }) => name in restore.manifest.tables);
    await this.database.batch([
      sql`select 1`,
      ...tables.map(({ name }) => sql`delete from ${sql.identifier(name)}`),
    ]);
    kept.put<Progress>(PROGRESS, { restore });
  }

  async addRows(table: string, lines: string): Promise<void> {
    const { database } = this;
    if (this.progress().through !== undefined) {
      throw noSuchRestore();
    }
    const statements = insertions(await shapeOf(database, table), parseRows(lines));
    // What the table's triggers did the first time is in the backup already.
    const triggers = await database.orm.all<{ name: string; sql: string }>(
      sql`select name, sql from sqlite_master where type = 'trigger' and tbl_name = ${table} order by rowid`,
    );
    if (statements.length > 0) {
      await database.batch([
        ...triggers.map(({ name }) => sql.raw(`drop trigger ${quoted(name)}`)),
        ...statements,
        ...triggers.map((trigger) => sql.raw(trigger.sql)),
      ]);
    }
  }

  /** Cut short anywhere, it can be run again. */
  async finish(): Promise<Settled> {
    const { env, tenancy, kept, space } = this.parts;
    const progress = this.progress();
    const { restore, settled: earlier } = progress;
    const state = (await slotOf(env, tenancy))?.state;
    if (state === null && earlier) {
      return earlier;
    }
    if (state !== "restoring") {
      throw noSuchRestore();
    }
    let { through } = progress;
    if (through === undefined) {
      await this.requireWhole(restore.manifest);
      const [last] = await this.database.orm.values<[number | null]>(sql`select max(stored) from commits`);
      through = last?.[0] ?? 0;
      kept.put<Progress>(PROGRESS, { restore, through });
    }
    // Beginning a term applies the migrations that the backup predates.
    const term = await space.term();
    const replaced = await spaceToReplace(env, restore);
    const former = replaced && coordinatorOf(env, replaced.slot, replaced.generation);
    const { name, host, founded } = restore.manifest.space;
    const isSameSchool = replaced && foundedOf(replaced) === Date.parse(founded);
    const current = isSameSchool ? former : undefined;
    await former?.watch();
    try {
      // If it cannot be held, it cannot be read either, and settling in says so.
      await current?.holdWrites();
      const settled = await settleIn(term, {
        hasCredentials: restore.manifest.hasCredentials,
        isSameHost: host === `${restore.slug}.${env.ROOT_DOMAIN}`,
        through,
        current,
        asBackedUp: !!restore.asBackedUp,
      });
      kept.put<Progress>(PROGRESS, { restore, through, settled });
      await moveIn(env, tenancy, { slug: restore.slug, name, founded: Date.parse(founded) }, replaced);
      // This closes its sockets. If it fails, that coordinator's alarm does the same.
      await former?.review().catch(() => undefined);
      return settled;
    } finally {
      await current?.releaseWrites().catch(() => undefined);
    }
  }

  /** Gives the slot back. It is to be emptied, unless what it holds is not this restore's. */
  async abandon(): Promise<void> {
    const { env, tenancy, kept } = this.parts;
    const isOurs = kept.get(PROGRESS) || !(await this.holdsAnotherSchool());
    await abandonRestore(env, tenancy, isOurs ? "clearing" : null);
  }

  /** A sign-up that died leaves one commit at most. */
  private async holdsAnotherSchool(): Promise<boolean> {
    const hasCommits = (await shapesIn(this.database, "commits")).length > 0;
    return hasCommits && (await this.database.orm.all(sql`select 1 from commits limit 2`)).length > 1;
  }

  private progress(): Progress {
    const progress = this.parts.kept.get<Progress>(PROGRESS);
    if (!progress) {
      throw noSuchRestore();
    }
    return progress;
  }

  private async requireWhole({ tables, files, hasCredentials }: Manifest): Promise<void> {
    const incomplete = (what: string, found: number, due: number | undefined): void => {
      if (found !== due) {
        throw new Problem(
          409,
          "incomplete",
          `The restore has ${found} ${what}, and the backup lists ${due ?? "none"}`,
        );
      }
    };
    for (const { name } of await shapesIn(this.database)) {
      const [[rows] = [0]] = await this.database.orm.values<[number]>(
        sql`select count(*) from ${sql.identifier(name)}`,
      );
      incomplete(`rows of ${name}`, rows, tables[name] ?? (hasCredentials ? undefined : rows));
    }
    const stored = await countFiles(this.parts.bucket);
    incomplete("files", stored.count, files?.count);
    incomplete("bytes of files", stored.bytes, files?.bytes);
  }
}
