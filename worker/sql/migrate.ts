import {
  CREATE_MIGRATIONS_TABLE,
  type Migration,
  RECORD_MIGRATION,
  SELECT_APPLIED_MIGRATIONS,
} from "../../shared/sql/migration.ts";

async function appliedTo(d1: D1Database): Promise<Set<string>> {
  const [, applied] = await d1.batch<{ name: string }>([
    d1.prepare(CREATE_MIGRATIONS_TABLE),
    d1.prepare(SELECT_APPLIED_MIGRATIONS),
  ]);
  return new Set(applied?.results.map(({ name }) => name));
}

/** Applies what is pending, each migration whole or not at all. Safe to run twice at once. */
export async function migrate(
  d1: D1Database,
  migrations: readonly Migration[],
  beforeUpgrade?: () => Promise<void>,
): Promise<void> {
  const applied = await appliedTo(d1);
  const pending = migrations.filter((migration) => !applied.has(migration.name));
  if (applied.size > 0 && pending.length > 0) {
    await beforeUpgrade?.();
  }
  for (const { name, statements } of pending) {
    try {
      await d1.batch([d1.prepare(RECORD_MIGRATION).bind(name), ...statements.map((sql) => d1.prepare(sql))]);
    } catch (error) {
      if (!(await appliedTo(d1)).has(name)) {
        throw error;
      }
    }
  }
}
