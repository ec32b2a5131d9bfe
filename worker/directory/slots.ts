/** The only module that knows how a space finds its storage (T1). */
import type { Env } from "../env.ts";
import type { Coordinator } from "../space/coordinator.ts";
import { folderOf } from "./bucket-folder.ts";

/** One school's spell in a slot. */
export interface Tenancy {
  slot: number;
  generation: number;
}

export interface Storage {
  database: D1Database;
  bucket: R2Bucket;
}

function findStorage(env: Env, slot: number): Storage | undefined {
  const bindings = env as unknown as Record<string, unknown>;
  const database = bindings[`SLOT_${slot}_DATABASE`] as D1Database | undefined;
  const bucket = bindings[`SLOT_${slot}_BUCKET`] as R2Bucket | undefined;
  return database && bucket ? { database, bucket } : undefined;
}

/** Every slot that this Worker is bound to, claimed or spare. */
export function boundSlots(env: Env): number[] {
  return Object.keys(env)
    .flatMap((name) => /^SLOT_(\d+)_DATABASE$/.exec(name)?.[1] ?? [])
    .map(Number)
    .filter((slot) => findStorage(env, slot));
}

/** Each generation's is another Durable Object, so none inherits the last one's memory, storage or sockets. */
export function coordinatorOf(env: Env, slot: number, generation = 0): DurableObjectStub<Coordinator> {
  return env.COORDINATORS.getByName(generation === 0 ? String(slot) : `${slot}.${generation}`);
}

/** A coordinator's storage follows from its own name, never from anything in a request. */
export function tenancyOf(coordinator: DurableObjectId): Tenancy {
  const [slot = Number.NaN, generation = 0] = String(coordinator.name).split(".").map(Number);
  return { slot, generation };
}

/** Generation 0 has the whole bucket. A later one has a folder, where no late upload to an earlier one can land. */
export function storageIn(env: Env, slot: number, generation = 0): Storage {
  const storage = findStorage(env, slot);
  if (!storage) {
    throw new Error(`Slot ${slot} is not bound to this Worker`);
  }
  return generation === 0 ? storage : { ...storage, bucket: folderOf(storage.bucket, `${generation}/`) };
}
