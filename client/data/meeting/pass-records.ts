/** Letters over a channel. The host writes, the guest replies, and so on until neither has anything new. */
import type { ask } from "../host/solid.ts";
import type { Peer } from "../nearby/repository.ts";
import type { Connection } from "./pairing.ts";

/** An empty message asks the other end to take its turn. */
const NUDGE = new Uint8Array();

export interface RecordsEvents {
  /** After each letter, with how much it held. */
  passed(counts: { sent: number; received: number }): void;
  /** Neither end has anything new. */
  quiet(): void;
}

export async function greet({ records, binding }: Connection, call: typeof ask): Promise<Peer> {
  await records.send(await call("greetPeer", { binding }));
  return call("meetPeer", { greeting: await records.expect(), binding });
}

/** Tells whichever end is the host that this one has news. The guest returns the host's own nudge. */
export function nudge({ records }: Connection): void {
  records.send(NUDGE).catch(() => undefined);
}

/** Runs until the line ends. */
export async function passRecords(
  { records, isHost }: Connection,
  { id: peerId }: Peer,
  call: typeof ask,
  events: RecordsEvents,
): Promise<never> {
  async function write(): Promise<number> {
    const { letter, count } = await call("writeToPeer", { peerId });
    await records.send(letter);
    events.passed({ sent: count, received: 0 });
    return count;
  }
  async function read(letter: Uint8Array<ArrayBuffer>): Promise<number> {
    const { count } = await call("readFromPeer", { letter, peerId });
    events.passed({ sent: 0, received: count });
    return count;
  }

  while (!isHost) {
    const message = await records.receive();
    if (message.length === 0) {
      await records.send(NUDGE);
    } else if ((await read(message)) + (await write()) === 0) {
      events.quiet();
    }
  }
  for (;;) {
    let hasNews = (await write()) > 0;
    let reply = await records.expect();
    for (; reply.length === 0; reply = await records.expect()) {
      hasNews = true;
    }
    if ((await read(reply)) === 0 && !hasNews) {
      events.quiet();
      await records.receive();
    }
  }
}
