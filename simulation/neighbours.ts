/** What phones do with each other in a run: meetings that break off, files that come late, and trips to town. */
import { SECOND } from "../shared/durations.ts";
import type { Bytes } from "../shared/nearby/jose.ts";
import { hashToken } from "../worker/auth/sessions.ts";
import type { Handset } from "./handset.ts";
import { type Contact, greet, meet, send } from "./meeting.ts";
import { readOutbox } from "./model/ledger.ts";
import type { Referee } from "./model/referee.ts";
import type { World } from "./world.ts";

/** A restore takes one trip to notice, and a refused parent or a new permission one more each. */
const TRIPS_TO_DELIVER = 6;
const EXPECTED = /^(nearby-(not-certified|revoked|not-for-you|other-space|unknown-peer)|signed-out)$/;

interface Stage {
  world: World;
  referee: Referee;
  note(name: string, where: string): void;
}

export class Neighbours {
  private readonly stage: Stage;
  /** Letters that were saved as files, and may be opened at any time, more than once. */
  private readonly files: { to: Handset; letter: Bytes }[] = [];

  constructor(stage: Stage) {
    this.stage = stage;
  }

  async visit(phone: Handset): Promise<void> {
    const { world, note } = this.stage;
    const { chance } = world;
    const other = chance.pick(world.phones.filter((each) => each !== phone));
    other.device ?? other.open();
    const ways: Record<string, () => Promise<unknown>> = {
      meeting: () => meet(phone, other, this.pass),
      "meeting cut short": async () => {
        const contacts = await greet(phone, other);
        for (const contact of [...contacts, ...contacts].slice(0, chance.between(1, 3))) {
          await this.pass(contact);
        }
      },
      "meeting with a kill": () => {
        chance.pick([phone, other]).fuse = chance.between(0, 300);
        return meet(phone, other, this.pass);
      },
      "file made": async () => {
        const [{ peerId }] = await greet(phone, other);
        await this.keepFile(other, phone.run("writeToPeer", { peerId, whole: true }), phone);
      },
      "file made for the server": () =>
        this.keepFile(other, phone.run("writeOpenLetter", { withWork: true }), phone),
      "file opened": async () => {
        const file = chance.maybe(this.files.filter(({ to }) => to.device));
        await file?.to.run("readFromPeer", { letter: file.letter });
      },
      "file altered": () => this.openAltered(),
    };
    const [name, act] = chance.happens(0.4)
      ? ["meeting", ways.meeting]
      : chance.favourite("visits", Object.entries(ways));
    note(name, `${phone.name} ${phone.activeId} and ${other.name} ${other.activeId}`);
    await this.attempt([phone, other, ...this.files.map(({ to }) => to)], act as () => Promise<unknown>);
  }

  /** With no link of its own, and only through a carrier that has one, a phone must get every verdict. */
  async deliverThrough(carrier: Handset, phone: Handset): Promise<void> {
    const { world, referee, note } = this.stage;
    const waiting = (): number =>
      readOutbox(phone.disk, "state in ('waiting', 'resending')").filter(
        ({ personId }) => personId === phone.activeId,
      ).length;
    const isKnown = (each: Handset): boolean => {
      const [held] = each.disk.query(
        "select claims ->> 'serial' as serial from credentials where account_id = ?",
        each.activeId,
      );
      const token = each.accounts.all.find(({ personId }) => personId === each.activeId)?.token ?? "";
      const sql = "select 1 from certificates where serial = ? and token_hash = ?";
      return (
        !!world.server.holderOf(token) &&
        world.server.disk.query(sql, held?.serial ?? "", hashToken(token)).length > 0
      );
    };
    if (waiting() === 0 || !isKnown(phone) || !isKnown(carrier)) {
      return;
    }
    note("delivery by carrier alone", `${phone.name} through ${carrier.name}`);
    const done = await this.attempt([phone, carrier], async () => {
      for (let trip = 0; trip < TRIPS_TO_DELIVER && waiting() > 0; trip++) {
        await carrier.run("readFromPeer", await phone.run("writeOpenLetter", { withWork: true }));
        await world.pass(5 * SECOND);
        await meet(phone, carrier, this.pass);
      }
    });
    referee.require(!done || waiting() === 0, `[S8] ${phone.name} got no verdict through ${carrier.name}`);
  }

  /** A letter from a phone that was killed while writing it never left. */
  private readonly pass = (contact: Contact): Promise<number> =>
    send(contact, async (letter) => {
      const { from, to } = contact;
      if (!from.device) {
        throw new Error("The writer was killed");
      }
      const leaks = await this.stage.referee.privileges.leaksIn(letter, from, to);
      this.stage.referee.require(leaks.length === 0, `[S4] ${from.name} sent ${leaks[0]}`);
    });

  private async keepFile(to: Handset, writing: Promise<{ letter: Bytes }>, from: Handset): Promise<void> {
    const { letter } = await writing;
    if (from.device) {
      this.files.push({ to, letter });
    }
  }

  private async openAltered(): Promise<void> {
    const { world, referee } = this.stage;
    // Whatever the phones were already doing must not be taken for the file's work.
    await world.pass(0);
    const file = world.chance.maybe(this.files.filter(({ to }) => to.device));
    if (file) {
      const { to } = file;
      const drawn = world.chance.between(0, file.letter.length - 1);
      // Half fall in the head or an open letter's signature, where no seal or decoder would notice.
      const place = drawn % 2 === 0 ? drawn % 89 : drawn;
      const letter = world.chance.happens(0.5)
        ? file.letter.slice(0, place)
        : file.letter.map((byte, index) => (index === place ? byte ^ 4 : byte));
      const changes = (): unknown => to.disk.query("select total_changes() as rows")[0]?.rows;
      const before = changes();
      const isRead = await to.run("readFromPeer", { letter }).then(
        () => true,
        () => false,
      );
      referee.require(!to.device || (!isRead && changes() === before), `${to.name} took in an altered file`);
    }
  }

  /** Returns false if it was refused for a good reason, or a phone was killed. */
  private async attempt(phones: Handset[], act: () => Promise<unknown>): Promise<boolean> {
    const devices = phones.map(({ device }) => device);
    try {
      await act();
      return true;
    } catch (error) {
      const { code = "", stack } = error as Error & { code?: string };
      const wasKilled = phones.some(({ device }, index) => device !== devices[index]);
      this.stage.referee.require(wasKilled || EXPECTED.test(code), `${code}: ${stack}`);
      this.stage.note(wasKilled ? "meeting ended by a kill" : `refused: ${code}`, "nearby");
      return false;
    }
  }
}
