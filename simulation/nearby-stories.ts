/** What the stories about meetings have in common. */
import type { Values } from "../shared/collections/collection.ts";
import { collectionNamed } from "../shared/collections/index.ts";
import type { Handset } from "./handset.ts";
import { newWorld } from "./stories.ts";
import type { World } from "./world.ts";

export const SUMS = {
  id: "sums",
  classId: "red",
  title: "Sums",
  instructions: null,
  lessonIds: [],
  wholeClass: true,
  setDate: "2026-01-05",
  dueDate: "2026-01-09",
  outOf: 10,
  chosenIds: [],
};

/** Phones that have signed in and synced, and then lost their link. A list of people is a shared phone. */
export async function village(...people: (string | string[])[]): Promise<[World, ...Handset[]]> {
  const world = await newWorld(undefined, true);
  await world.server.write({
    people: [{ id: "neema", givenName: "neema", role: "teacher" }],
    enrollments: [{ id: "neema-in-red", classId: "red", personId: "neema", role: "teacher" }],
  });
  const phones: Handset[] = [];
  for (const personIds of people) {
    phones.push(await world.addPhone(...[personIds].flat()));
  }
  await world.pass();
  for (const phone of phones) {
    phone.set({ online: false });
  }
  return [world, ...phones];
}

export async function goToTown(world: World, phone: Handset): Promise<void> {
  phone.set({ online: true });
  await world.pass();
  phone.set({ online: false });
}

export function save(phone: Handset, collection: string, record: Values): Promise<void> | undefined {
  return phone.device?.run(phone.activeId, ({ write }) => write(collectionNamed(collection), [record]));
}

export function statesOn(phone: Handset): unknown[] {
  return phone.disk.query("select state from outbox order by id").map(({ state }) => state);
}

export function column({ disk }: Pick<Handset, "disk">, query: string): unknown[] {
  return disk.query(query).map((row) => Object.values(row)[0]);
}
