/** Two phones within reach of each other, and the letters that pass between them. */
import type { Bytes } from "../shared/nearby/jose.ts";
import type { Handset } from "./handset.ts";

const MOST_TURNS = 100;

export interface Contact {
  from: Handset;
  to: Handset;
  /** What `from` calls `to`. */
  peerId: string;
}

/** As on a channel. Returns the way there and the way back. */
export async function greet(one: Handset, other: Handset): Promise<[Contact, Contact]> {
  const binding = `${one.name} and ${other.name}`;
  const contact = async (from: Handset, to: Handset): Promise<Contact> => {
    const greeting = await to.run("greetPeer", { binding });
    return { from, to, peerId: (await from.run("meetPeer", { greeting, binding })).id };
  };
  return [await contact(one, other), await contact(other, one)];
}

/** Returns how many things the letter held. `onLetter` sees it first. */
export async function send(
  { from, to, peerId }: Contact,
  onLetter?: (letter: Bytes) => Promise<void>,
): Promise<number> {
  const { letter, count } = await from.run("writeToPeer", { peerId });
  await onLetter?.(letter);
  await to.run("readFromPeer", { letter });
  return count;
}

/** Takes turns until neither has anything new. Returns how many things passed. */
export async function meet(
  one: Handset,
  other: Handset,
  pass: (contact: Contact) => Promise<number> = send,
): Promise<number> {
  const [there, back] = await greet(one, other);
  let total = 0;
  for (let turn = 0; turn < MOST_TURNS; turn++) {
    const count = (await pass(there)) + (await pass(back));
    total += count;
    if (count === 0 && turn > 0) {
      return total;
    }
  }
  throw new Error(`[S2] ${one.name} and ${other.name} never run out of things to say`);
}
