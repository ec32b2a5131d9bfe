import { eq } from "drizzle-orm";
import { assignmentsCommands } from "../../client/data/assignments/repository.ts";
import { Device } from "../../client/data/device.ts";
import { socketsTo } from "../../client/data/host/browser-socket.ts";
import { startNearby } from "../../client/data/nearby/start.ts";
import { outboxTable } from "../../client/data/replica/schema.ts";
import { selectRows } from "../../client/data/replica/store.ts";
import type { CommandContext } from "../../client/data/repositories/context.ts";
import { registerCommands } from "../../client/data/repositories/registers.ts";
import { cursorsOf } from "../../client/data/sync/cursors.ts";
import type { OpenSocket } from "../../client/data/sync/live-socket.ts";
import { hasUnsent } from "../../client/data/sync/outbox.ts";
import { REAL_TIMERS } from "../../client/data/timers.ts";
import type { Values } from "../../shared/collections/collection.ts";
import { collectionNamed } from "../../shared/collections/index.ts";
import { MINUTE } from "../../shared/durations.ts";
import { generateKeys } from "../../shared/nearby/jose.ts";
import { toSyncRecord } from "../../shared/sync/records.ts";
import { statements } from "../../shared/xapi/statement-collection.ts";
import { migrationFiles } from "../../testing/migration-files.ts";
import { sqliteConnection } from "../../testing/sqlite-connection.ts";
import { certify } from "../certified.ts";
import { attemptBy } from "../workload.ts";
import { type Answers, retryAfterOf } from "./answers.ts";
import type { Write } from "./audit.ts";
import { CLASS_SIZE, LESSON_ID, type Member, type School } from "./schools.ts";

const MIGRATIONS = migrationFiles("replica");
const PATIENCE = 15 * MINUTE;
/** A timer may fire this much early. */
const SLACK = 20;

/** The way from every device to the server. `locate` throws while there is none. */
export interface Network {
  locate(address: string): string;
  send(address: string, init: RequestInit): Promise<Response>;
  answers: Answers;
}

/** One person's device: the app's whole data layer, on real timers, with its socket. */
export class SchoolDevice {
  readonly school: School;
  readonly member: Member;
  readonly device: Device;
  /** All that its owner has saved. */
  readonly saved: Write[] = [];
  /** Requests that it repeated before their `Retry-After` had passed. */
  tooSoon = 0;
  private readonly hushedByPath = new Map<string, number>();

  constructor(school: School, member: Member, network: Network) {
    this.school = school;
    this.member = member;
    const { origin } = school.admin;
    const openSocket: OpenSocket = (protocols, events) => {
      try {
        return socketsTo(network.locate(origin))(protocols, events);
      } catch {
        setTimeout(events.closed);
        return { send: () => undefined, close: () => undefined };
      }
    };
    this.device = new Device({
      connection: sqliteConnection(),
      migrations: MIGRATIONS,
      timers: REAL_TIMERS,
      openSocket,
      transport: async (path, init) => {
        const address = network.locate(origin + path);
        this.tooSoon += Number(Date.now() + SLACK < (this.hushedByPath.get(path) ?? 0));
        const response = await network.answers.note(network.send(address, init));
        this.hushedByPath.set(path, Date.now() + retryAfterOf(response));
        return response;
      },
    });
    this.device.setAccounts({ all: [member.account], activeId: this.personId });
  }

  get personId(): string {
    return this.member.account.personId;
  }

  get isPupil(): boolean {
    return this.member.account.access.role === "student";
  }

  /** Resolves once it has its kept set, and nothing left to send. */
  caughtUp(): Promise<void> {
    const { replica } = this.device.store;
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => reject(new Error(`${this.personId} never caught up`)), PATIENCE).unref();
      const stop = replica.onChange((tables) => {
        const isFilled = (): boolean => cursorsOf(replica, this.personId).every(({ filled }) => filled);
        if (tables.has("cursors") && isFilled() && !hasUnsent(replica, this.personId)) {
          clearTimeout(timer);
          stop();
          resolve();
        }
      });
    });
  }

  /** The changes that the server has told this device that it stored. */
  get acknowledged(): Write[] {
    const { orm } = this.device.store.replica;
    return orm.select().from(outboxTable).where(eq(outboxTable.state, "delivered")).all();
  }

  read(name: string): Values[] {
    const collection = collectionNamed(name);
    const rows = selectRows(this.device.store.replica, collection, undefined);
    return rows.map((row) => toSyncRecord(collection, row));
  }

  /** As it would have been when its owner signed in. */
  certify(): Promise<void> {
    const keys = generateKeys({ extractable: false });
    startNearby(this.device, () => keys);
    return certify(this.device, this.personId);
  }

  open(): void {
    this.device.setConditions({ online: true, visible: true });
    this.device.start();
  }

  doQuiz(): Promise<void> {
    const { personId } = this;
    const made = attemptBy({ id: personId, givenName: "Pupil", familyName: this.school.tag }) as Values[];
    const records = made.map(({ id, ...body }) => ({ id, personId, lessonId: LESSON_ID, body }));
    return this.run(({ write }) => write(statements, records));
  }

  /** A pupil hands in the day's task. A teacher takes the register. */
  doMorningWork(): Promise<void> {
    const { classId } = this.member;
    const { date, tag } = this.school;
    return this.run((context) => {
      if (this.isPupil) {
        assignmentsCommands.handIn(context, { assignmentId: classId, text: `Done in ${tag}`, photos: [] });
        return;
      }
      for (let pupil = 0; pupil < CLASS_SIZE; pupil++) {
        const status = pupil % 9 === 0 ? "absent" : "present";
        registerCommands.mark(context, { classId, date, personId: `${classId}-${pupil}`, status });
      }
    });
  }

  private run(command: (context: CommandContext) => void): Promise<void> {
    return this.device.run(this.personId, (context) =>
      command({
        ...context,
        write: (collection, records) => {
          context.write(collection, records);
          this.saved.push(...records.map((values) => ({ collection: collection.name, values })));
        },
      }),
    );
  }
}
