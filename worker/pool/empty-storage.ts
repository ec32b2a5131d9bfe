/** Runs before each test file. The files share one loaded Worker, and each starts with no space at all. */
import { reset, runInDurableObject } from "cloudflare:test";
import { env } from "cloudflare:workers";
import { DIRECTORY_MIGRATIONS } from "../../migrations/directory.ts";
import { openDirectory } from "../directory/directory.ts";
import { slotsTable, spacesTable } from "../directory/schema.ts";
import { boundSlots, coordinatorOf, storageIn } from "../directory/slots.ts";
import { migrate } from "../sql/migrate.ts";

function wake(slot: number, lastGeneration = 0): Promise<unknown>[] {
  const { database, bucket } = storageIn(env, slot);
  const coordinators = Array.from({ length: lastGeneration + 1 }, (_, each) =>
    coordinatorOf(env, slot, each),
  );
  return [
    database.exec("select 1"),
    bucket.head("any"),
    ...coordinators.map((coordinator) => runInDurableObject(coordinator, () => undefined)),
  ];
}

// `reset` misses whatever has slept since ten idle seconds: a coordinator, and also a database or a bucket.
const { orm } = await openDirectory(env);
const used = [...(await orm.select().from(slotsTable)), ...(await orm.select().from(spacesTable))];
// Slots are taken in order, and a sign-up that failed has left no entry for its own.
const lastSlot = Math.max(0, ...used.map(({ slot }) => slot)) + 1;
await Promise.all([
  env.SCRATCH.exec("select 1"),
  ...boundSlots(env)
    .filter((slot) => slot <= lastSlot)
    .flatMap((slot) => wake(slot, used.find((each) => each.slot === slot)?.generation)),
]);
await reset();
// The Worker remembers that it has made the directory's tables.
await migrate(env.DIRECTORY, DIRECTORY_MIGRATIONS);
