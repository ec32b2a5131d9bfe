import { SECOND } from "../shared/durations.ts";
import { Chance } from "./chance.ts";
import { Handset } from "./handset.ts";
import { Server } from "./server.ts";
import { Timeline } from "./timeline.ts";
import { useToyCrypto } from "./toy-crypto.ts";

export const DAYS = ["2026-01-05", "2026-01-06"] as const;

const person = (id: string, role: string) => ({ id, givenName: id, role });
const place = (classId: string, personId: string, role: string) => ({
  id: `${personId}-in-${classId}`,
  classId,
  personId,
  role,
});

/** Small, so that edits collide. Amina teaches red, Baraka blue, and nobody green. */
const SCHOOL = {
  people: [
    ...["head", "deputy"].map((id) => person(id, "admin")),
    ...["amina", "baraka"].map((id) => person(id, "teacher")),
    ...["pendo", "juma", "zuri"].map((id) => person(id, "student")),
  ],
  classes: ["red", "blue", "green"].map((id) => ({ id, title: id })),
  enrollments: [
    place("red", "amina", "teacher"),
    place("blue", "baraka", "teacher"),
    place("red", "pendo", "student"),
    place("red", "juma", "student"),
    place("blue", "juma", "student"),
    place("green", "zuri", "student"),
  ],
};

/** A school, its server and its phones, on one timeline. Nothing goes wrong until it is made to. */
export class World {
  readonly timeline = new Timeline();
  readonly chance: Chance;
  readonly server: Server;
  readonly phones: Handset[] = [];

  private readonly restoreCrypto: (() => void) | undefined;

  private constructor(seed: number, rowsPerPage: number | undefined, nearby: boolean) {
    this.restoreCrypto = nearby ? useToyCrypto() : undefined;
    this.chance = new Chance(seed);
    this.server = new Server(this.timeline, this.chance, rowsPerPage);
  }

  static async create({
    seed = 0,
    rowsPerPage,
    nearby = false,
  }: {
    seed?: number;
    rowsPerPage?: number;
    /** Whether its phones can meet. */
    nearby?: boolean;
  } = {}): Promise<World> {
    const world = new World(seed, rowsPerPage, nearby);
    await world.server.write(SCHOOL);
    await world.pass(SECOND);
    return world;
  }

  get isNearby(): boolean {
    return !!this.restoreCrypto;
  }

  /** A phone on which the app has just opened. The last person named is the active one. */
  async addPhone(...personIds: string[]): Promise<Handset> {
    const phone = new Handset(`phone ${this.phones.length}`, this.server, this.timeline, this.chance);
    phone.hasKeys = this.isNearby;
    this.phones.push(phone);
    for (const personId of personIds) {
      await phone.signIn(personId);
    }
    phone.open();
    return phone;
  }

  /** The same, after its first sync. */
  async syncedPhone(...personIds: string[]): Promise<Handset> {
    const phone = await this.addPhone(...personIds);
    await this.pass();
    return phone;
  }

  pass(duration = 5 * SECOND): Promise<void> {
    return this.timeline.pass(duration);
  }

  /** Hands its databases on to the next world. */
  end(): void {
    for (const phone of this.phones) {
      phone.kill();
      if (!phone.isUpgraded) {
        phone.disk.giveBack("replica");
      }
    }
    this.server.disk.giveBack("space");
    this.restoreCrypto?.();
  }
}
