/** The directory and the slots. What the Worker is bound to stays bound, whatever it is called. The rest is found by name. */
import { attempt, unlessAlreadyThere } from "./cloudflare.ts";
import type { Deployment, Step } from "./deployment.ts";
import { applyMigration, pendingMigrations, readDirectory } from "./directory.ts";
import { chooseSlots, MAX_SLOTS } from "./slots.ts";
import type { Binding } from "./worker.ts";

export interface StoragePlan {
  steps: Step[];
  notes: string[];
  taken: number;
  spare: number;
  /** Known once the steps have run, because Cloudflare chooses a database's id. */
  bindings(): Binding[];
}

/** A database or a bucket that the Worker needs. Without a binding, it has yet to be created. */
interface Store {
  kind: "database" | "bucket";
  name: string;
  bindingName: string;
  binding?: Binding;
}

interface BucketPage {
  result: { buckets?: { name: string }[] };
  result_info?: { cursor?: string };
}

function listDatabases({ api, account }: Deployment, name: string): Promise<Map<string, string>> {
  return attempt("list the D1 databases", "databases", async () => {
    const all = await Array.fromAsync(api.d1.database.list({ account_id: account, name, per_page: 1_000 }));
    return new Map(all.map(({ name = "", uuid = "" }) => [name, uuid]));
  });
}

/** The SDK's own method drops the cursor. */
function listBuckets({ api, account, name }: Deployment): Promise<Set<string>> {
  return attempt("list the R2 buckets", "buckets", async () => {
    const names: string[] = [];
    let cursor: string | undefined;
    do {
      const query = { name_contains: name, per_page: 1_000, cursor };
      const page: BucketPage = await api.get(`/accounts/${account}/r2/buckets`, { query });
      names.push(...(page.result.buckets ?? []).map((bucket) => bucket.name));
      cursor = page.result_info?.cursor;
    } while (cursor);
    return new Set(names);
  });
}

function bindingTo({ kind, name, bindingName }: Store, databaseId?: string): Binding {
  return kind === "database"
    ? { type: "d1", name: bindingName, database_id: databaseId }
    : { type: "r2_bucket", name: bindingName, bucket_name: name };
}

function creationOf(deployment: Deployment, store: Store): Step {
  const { api, account: account_id, location } = deployment;
  const { kind, name } = store;
  return {
    action: `create the ${kind} ${name}`,
    permission: `${kind}s`,
    async run() {
      if (kind === "bucket") {
        await api.r2.buckets.create({ account_id, name, locationHint: location }).catch(unlessAlreadyThere);
        store.binding = bindingTo(store);
        return;
      }
      const created = await api.d1.database
        .create({ account_id, name, primary_location_hint: location })
        .catch(unlessAlreadyThere);
      const id = created?.uuid ?? (await listDatabases(deployment, name)).get(name);
      if (!id) {
        throw new Error(`Cloudflare has the database ${name}, and does not list it yet. Run this again.`);
      }
      store.binding = bindingTo(store, id);
    },
  };
}

function slotsIn(names: Iterable<string>, pattern: RegExp): number[] {
  return [...names].flatMap((name) => pattern.exec(name)?.[1] ?? []).map(Number);
}

export async function planStorage(deployment: Deployment, bound: Binding[]): Promise<StoragePlan> {
  const { name: prefix, spare: wantedSpare } = deployment;
  const idsByName = await listDatabases(deployment, prefix);
  const buckets = await listBuckets(deployment);
  const boundByName = new Map(bound.map((binding) => [binding.name, binding]));
  const find = (kind: Store["kind"], name: string, bindingName: string): Store => {
    const store = { kind, name, bindingName };
    const exists = (kind === "database" ? idsByName : buckets).has(name);
    const byName = exists ? bindingTo(store, idsByName.get(name)) : undefined;
    return { ...store, binding: boundByName.get(bindingName) ?? byName };
  };
  const storesOf = (slot: number): Store[] => [
    find("database", `${prefix}-slot-${slot}`, `SLOT_${slot}_DATABASE`),
    find("bucket", `${prefix}-slot-${slot}`, `SLOT_${slot}_BUCKET`),
  ];

  const directory = find("database", `${prefix}-directory`, "DIRECTORY");
  const directoryId = (): string => directory.binding?.database_id ?? "";
  const named = slotsIn([...idsByName.keys(), ...buckets], new RegExp(`^${prefix}-slot-([1-9]\\d*)$`));
  // The directory is always made first. A new one would offer these to new schools, with an old school's data in them.
  if (!directory.binding && named.length > 0) {
    throw new Error(
      `The account has ${prefix}-slot-${named[0]}, but no database ${directory.name} to say whose it is. ` +
        "Choose another --name, or delete the old slots' databases and buckets.",
    );
  }
  const { applied, slugsBySlot } = directory.binding
    ? await readDirectory(deployment, directoryId())
    : { applied: [], slugsBySlot: new Map<number, string>() };
  for (const [slot, slug] of slugsBySlot) {
    const lost = storesOf(slot).find(({ binding }) => !binding);
    if (lost) {
      throw new Error(
        `The space "${slug}" has lost its ${lost.kind} ${lost.name}, and an empty one would hide that. ` +
          "To go on, create it in Cloudflare's dashboard, deploy, and restore the space from a backup.",
      );
    }
  }

  const slots = chooseSlots({
    existing: [
      ...slotsIn(boundByName.keys(), /^SLOT_(\d+)_(DATABASE|BUCKET)$/),
      ...named.filter((slot) => storesOf(slot).every(({ binding }) => binding)),
    ],
    taken: new Set(slugsBySlot.keys()),
    wantedSpare,
  });
  const stores = slots.flatMap(storesOf);
  const spare = slots.length - slugsBySlot.size;
  const creations = (each: Store[]): Step[] =>
    each.filter(({ binding }) => !binding).map((store) => creationOf(deployment, store));
  const migrations = pendingMigrations(applied).map(
    (migration): Step => ({
      action: `apply the directory's migration ${migration.name}`,
      permission: "databases",
      run: () => applyMigration(deployment, directoryId(), migration),
    }),
  );
  const atLimit = `One Worker can bind ${MAX_SLOTS} slots. For more schools, deploy again with another --name and --domain.`;
  return {
    steps: [...creations([directory]), ...migrations, ...creations(stores)],
    notes: spare < wantedSpare ? [atLimit] : [],
    taken: slugsBySlot.size,
    spare,
    bindings: () => [directory, ...stores].flatMap(({ binding }) => binding ?? []),
  };
}
