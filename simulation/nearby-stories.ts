/** What the stories about meetings have in common. */
import { frame } from "../client/data/nearby/frame.ts";
import { asMyself } from "../client/data/nearby/identity.ts";
import type { Store } from "../client/data/replica/store.ts";
import type { Values } from "../shared/collections/collection.ts";
import { collectionNamed } from "../shared/collections/index.ts";
import { type Bytes, payloadOf, unseal } from "../shared/nearby/jose.ts";
import type { Letter, Part } from "../shared/nearby/letter.ts";
import { decodeCompact } from "../shared/wire/compact.ts";
import type { Handset } from "./handset.ts";
import { greet } from "./meeting.ts";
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

export function handIn(
  pupil: Handset,
  text = "42",
  photos: { id: string; jpeg: string }[] = [],
): Promise<unknown> {
  return pupil.run("handIn", { assignmentId: "sums", text, photos });
}

export async function letterTo(from: Handset, to: Handset): Promise<Bytes> {
  const [{ peerId }] = await greet(from, to);
  return (await from.run("writeToPeer", { peerId })).letter;
}

export async function opened(reader: Handset, letter: Bytes): Promise<Letter> {
  const signed = await unseal(await reader.keyring(), letter.slice(25));
  return decodeCompact(payloadOf(signed as Bytes), 1e7) as Letter;
}

/** A letter from a changed app: rightly signed, with whatever its user wants in it. */
export async function forged(from: Handset, to: Handset, change: (part: Part) => void): Promise<Bytes> {
  const value = await opened(to, await letterTo(from, to));
  change(value.parts[0] as Part);
  const keys = (await to.keyring()).public;
  return asMyself(from.device?.store as Store, from.activeId as string, (me) =>
    frame(me, "letter", value, keys),
  );
}
