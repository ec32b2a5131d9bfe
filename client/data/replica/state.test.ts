import { expect, it } from "vitest";
import { REPLICA_MIGRATIONS } from "../../../migrations/replica.ts";
import { sqliteConnection } from "../../../testing/sqlite-connection.ts";
import { migrate } from "./migrate.ts";
import { Replica } from "./replica.ts";
import { getState, setState } from "./state.ts";

it("[D1] a query that read one value is told when that changes, and not when another does", async () => {
  const replica = new Replica(sqliteConnection());
  migrate(replica, REPLICA_MIGRATIONS);
  const { tables } = replica.tracking(() => getState(replica, "dataSaver"));
  let told = 0;
  replica.onChange((changed) => (told += Number([...changed].some((name) => tables.has(name)))));

  await replica.transaction(() => setState(replica, "stored", 5));
  expect(told).toBe(0);
  await replica.transaction(() => setState(replica, "dataSaver", true));
  await replica.transaction(() => setState(replica, "dataSaver", true));
  expect(told).toBe(1);
});
