import type { Account } from "../client/data/accounts/account.ts";
import { DAY, MINUTE, SECOND } from "../shared/durations.ts";
import { decodeCompact } from "../shared/wire/compact.ts";
import { Chance } from "./chance.ts";
import type { Backup } from "./disk.ts";
import type { Handset } from "./handset.ts";
import { OFFICE, readOutbox } from "./model/ledger.ts";
import { Referee } from "./model/referee.ts";
import { Neighbours } from "./neighbours.ts";
import { type Exchange, LONGEST_DELAY } from "./network.ts";
import { START } from "./timeline.ts";
import { USERS, User } from "./user.ts";
import { World } from "./world.ts";

const YEAR = 365 * DAY;
const CLOCK_ERRORS = [-60 * YEAR, -3 * YEAR, -DAY, -MINUTE, 20 * SECOND, DAY, 2 * YEAR, 70 * YEAR];
const STEPS = 30;
/** Longer than a socket takes to notice that it is dead, and than any backoff while on screen. */
const TIME_TO_RECOVER = 90 * SECOND;

export interface Outcome {
  faults: string[];
  /** How often each thing happened, to show that the run was not a quiet one. */
  counts: Record<string, number>;
}

function wireText({ path, sent, status, received }: Exchange): string {
  const text = (bytes: Uint8Array | undefined): string => {
    try {
      return bytes?.length ? JSON.stringify(decodeCompact(bytes, 1e6)) : "";
    } catch {
      return status === 400 ? "(cut short)" : new TextDecoder().decode(bytes);
    }
  };
  return `${path} ${text(sent)}\n    ${status} ${text(received)}`;
}

/** One seed: a spell of work and mishaps, then calm, then the referee's judgement. */
class Run {
  readonly counts: Record<string, number> = {};
  readonly referee: Referee;
  private readonly world: World;
  private readonly trace: ((line: string) => void) | undefined;
  private readonly users: User[] = [];
  private readonly backups: Backup[] = [];
  private readonly neighbours: Neighbours;
  /** Phones that have no link from soon after the start until the very end. */
  private remote: Handset[] = [];
  private names = 0;

  constructor(world: World, trace: ((line: string) => void) | undefined) {
    this.world = world;
    this.trace = trace;
    this.referee = new Referee(world);
    this.neighbours = new Neighbours({
      world,
      referee: this.referee,
      note: (name, where) => this.note(name, where),
    });
  }

  async begin(): Promise<void> {
    const { world, referee } = this;
    const { chance, timeline, server } = world;
    const stage = {
      chance,
      timeline,
      referee,
      log: this.log,
      unique: (prefix: string) => `${prefix}${++this.names}`,
    };
    const sharing = chance.pick([0, 0.3, 0.8]);
    const trouble = chance.pick([0, 0.1, 0.3]);
    for (let count = chance.pick([2, 2, 2, 3, 3, 3, 4, chance.between(5, 8)]); count > 0; count--) {
      const first = this.users.length === 0 ? "head" : chance.pick(USERS);
      const phone = await world.addPhone(
        ...(chance.happens(sharing) ? [chance.pick(USERS), first] : [first]),
      );
      phone.network.trouble = trouble;
      phone.network.blocksSockets = chance.happens(0.15);
      phone.network.onFault = (name) => this.note(name, phone.name);
      phone.network.onExchange = (exchange) => {
        this.count(exchange.status === 409 ? "restore noticed" : "request");
        this.trace && this.log(`${phone.name} ${wireText(exchange)}`);
        referee.exchanged(exchange);
      };
      this.users.push(new User(phone, stage));
    }
    referee.onFault = (fault) => this.log(`BROKEN ${fault}`);
    server.onChange = (cause) => referee.serverChanged(cause);
    server.onFault = (name) => this.note(name, "server");
    server.trouble = chance.pick([0, 0.2, 0.5]);
    this.backups.push(server.disk.backUp());
    await world.pass(world.isNearby ? 10 * SECOND : chance.pick([0, 2 * SECOND, 2 * SECOND]));
    if (world.isNearby) {
      // Now and then the backup from before the space had keys is kept too.
      this.backups.splice(Number(chance.happens(0.2)), 1, server.disk.backUp());
      this.remote = world.phones.slice(1).filter(() => chance.happens(0.6));
    }
  }

  async step(): Promise<void> {
    const { chance } = this.world;
    const user = chance.pick(this.users);
    const { phone } = user;
    if (chance.happens(chance.favourite("outages", [0, 0.2, 0.4]))) {
      phone.set({ online: !phone.network.connected });
      this.log(`${phone.name} is ${phone.network.connected ? "online" : "offline"}`);
    }
    for (const each of this.remote.filter(({ network }) => network.connected)) {
      each.set({ online: false });
    }
    if (!phone.device) {
      phone.open();
      this.log(`${phone.name} opens`);
    }
    if (chance.happens(0.08)) {
      this.changePermissions();
    }
    if (chance.happens(0.3)) {
      const [name, act] = chance.favourite("upsets", Object.entries(this.upsets(user)));
      this.note(name, phone.name);
      act();
    } else {
      chance.pick([user.edit, user.edit, user.edit, user.edit, user.edit, user.attend, user.look]).call(user);
    }
    if (this.world.isNearby && phone.device && chance.happens(0.35)) {
      await this.neighbours.visit(phone);
    }
    await this.world.pass(
      chance.pick([0, 0, 0, 50, 300, 300, 1_100, 1_100, 4_000, chance.between(0, 40_000)]),
    );
    for (const each of this.users) {
      this.referee.checkUnsent(each.phone);
    }
  }

  async finish(): Promise<void> {
    const { world, referee } = this;
    const { server, phones } = world;
    this.log("calm");
    server.trouble = 0;
    for (const phone of phones) {
      phone.network.trouble = 0;
      phone.fuse = Number.POSITIVE_INFINITY;
    }
    await world.pass(LONGEST_DELAY);
    if (this.counts["server restored"]) {
      // A coordinator learns of a restore at its next write, or when it next starts.
      server.replaceCoordinator();
    }
    const [carrier] = phones;
    if (carrier && this.remote.length > 0) {
      await this.bringOnline(carrier);
      await world.pass(TIME_TO_RECOVER);
      for (const phone of this.remote) {
        phone.set({ online: false });
        phone.device ?? phone.open();
        await this.neighbours.deliverThrough(carrier, phone);
      }
    }
    for (const phone of phones) {
      await this.bringOnline(phone);
    }
    await world.pass(TIME_TO_RECOVER);
    await this.letPollsHappen();
    for (const user of this.users) {
      referee.checkKept(user.phone);
      user.checkScreen();
      user.closeScreen();
    }
    // Only the active account pulls, so on a shared phone each has a turn, and the first one more.
    const shared = phones.filter(({ accounts }) => accounts.all.length > 1);
    for (let turn = 0; turn < 3 && shared.length > 0; turn++) {
      shared.forEach((phone) => void this.handOver(phone));
      await world.pass(5 * SECOND);
      await this.letPollsHappen();
    }
    for (const phone of phones) {
      for (const { state } of readOutbox(phone.disk)) {
        this.count(`change ${state}`);
      }
      referee.checkKept(phone);
      referee.checkEnd(phone);
    }
    this.counts["saved edit"] = referee.ledger.edits.filter(({ phone }) => phone !== OFFICE).length;
  }

  private async bringOnline(phone: Handset): Promise<void> {
    const { all, activeId } = phone.accounts;
    // A restore can bring back a token that the phone has already given up.
    const isDead = ({ personId, token }: Account): boolean =>
      !this.world.server.holderOf(token) || (!!phone.device && !phone.device.syncer.accountOf(personId));
    for (const { personId } of all.filter(isDead)) {
      await phone.signIn(personId);
      phone.setAccounts({ ...phone.accounts, activeId });
    }
    phone.set({ online: true, visible: true });
    phone.device ?? phone.open();
  }

  /** A phone with no socket would find out by polling, minutes later. Coming back on screen is quicker. */
  private async letPollsHappen(): Promise<void> {
    for (const phone of this.world.phones.filter(({ network }) => network.blocksSockets)) {
      phone.set({ visible: false });
      phone.set({ visible: true });
    }
    await this.world.pass(5 * SECOND);
  }

  private handOver(phone: User["phone"]): void {
    const next = phone.accounts.all.find(({ personId }) => personId !== phone.activeId);
    phone.setAccounts({ ...phone.accounts, activeId: next?.personId ?? phone.activeId });
  }

  private upsets(user: User): Record<string, () => void> {
    const { chance, server } = this.world;
    const { phone } = user;
    const ignore = (): void => undefined;
    return {
      "link lost unnoticed": () => {
        phone.network.connected = false;
      },
      "link found": () => phone.set({ online: true }),
      "app hidden or shown": () => phone.set({ visible: !phone.conditions.visible }),
      "kill planned": () => {
        phone.fuse = chance.between(0, 80);
        user.edit();
      },
      "app closed, service worker sending": () => {
        user.edit();
        phone.packParcels();
        phone.kill();
        void phone.sendParcels();
      },
      "clock wrong": () => {
        user.clockIsRight = false;
        phone.clockError = chance.favourite("clocks", CLOCK_ERRORS);
        this.log(`clock off by ${phone.clockError}`);
        user.edit();
      },
      "token expired or revoked": () => {
        const { token } = chance.pick(phone.accounts.all);
        void (phone.hasKeys ? server.revoke(token) : server.expire(token)).catch(ignore);
      },
      "signed in again": () => {
        user.closeScreen();
        phone.signIn(chance.pick(phone.accounts.all).personId).catch(ignore);
      },
      "phone handed over": () => {
        user.closeScreen();
        this.handOver(phone);
      },
      "signed out and in": () => {
        const { all, activeId } = phone.accounts;
        user.closeScreen();
        phone.setAccounts({ all: all.filter(({ personId }) => personId !== activeId), activeId: undefined });
        phone.setAccounts({ all, activeId });
      },
      "coordinator replaced": () => server.replaceCoordinator(),
      "backup taken": () => this.backups.push(server.disk.backUp()),
      "disaster drawn": () => this.disaster(user),
    };
  }

  /** From the school office, so that it does not wait on an admin's phone. */
  private changePermissions(): void {
    const { chance, server, timeline } = this.world;
    const id = chance.pick(["amina-in-red", "baraka-in-blue", "juma-in-red"]);
    const record = { id, deleted: !this.referee.school.get(`enrollments/${id}`)?.cells.deleted };
    this.note("permissions changed", JSON.stringify(record));
    this.referee.ledger.saveInOffice(timeline.now, "enrollments", record);
    server.write({ enrollments: [record] }).catch(() => undefined);
  }

  private disaster({ phone }: User): void {
    const { chance, server } = this.world;
    if (chance.happens(0.15)) {
      this.note("replica evicted", phone.name);
      this.referee.ledger.waive(phone.name);
      phone.evict();
    } else if (chance.happens(0.6)) {
      // Backups of the history that is being undone go with it.
      this.backups.length = chance.between(1, this.backups.length);
      this.note("server restored", `to backup ${this.backups.length}`);
      server.restore(this.backups.at(-1) as Backup);
      if (chance.happens(0.5)) {
        server.replaceCoordinator();
      }
    }
  }

  private readonly log = (line: string): void => this.trace?.(`${this.world.timeline.now - START} ${line}`);

  private count(name: string): void {
    this.counts[name] = (this.counts[name] ?? 0) + 1;
  }

  private note(name: string, where: string): void {
    this.count(name);
    this.log(`${where}: ${name}`);
  }
}

/** In the odd seeds, phones also meet each other. */
export async function simulate(seed: number, trace?: (line: string) => void): Promise<Outcome> {
  const rowsPerPage = new Chance(-seed).pick([3, 7, 20, 5_000]);
  const world = await World.create({ seed, rowsPerPage, nearby: seed % 2 === 1 });
  const run = new Run(world, trace);
  try {
    await run.begin();
    for (let step = 0; step < STEPS; step++) {
      await run.step();
    }
    await run.finish();
  } catch (error) {
    run.referee.require(false, String((error as Error).stack));
  }
  world.end();
  return { faults: run.referee.faults, counts: run.counts };
}
