/** The workload on a real server, and real devices to sync with it. */

import { send } from "../cli/http.ts";
import { localUrl, startServer } from "../cli/local/server.ts";
import { Device, type DeviceSurroundings } from "../client/data/device.ts";
import { startNearby } from "../client/data/nearby/start.ts";
import { setState } from "../client/data/replica/state.ts";
import { selectRows } from "../client/data/replica/store.ts";
import { registerCommands } from "../client/data/repositories/registers.ts";
import type { SignedIn } from "../shared/api/replies.ts";
import type { Status } from "../shared/collections/attendance.ts";
import type { Values } from "../shared/collections/collection.ts";
import { collectionNamed } from "../shared/collections/index.ts";
import { generateKeys } from "../shared/nearby/jose.ts";
import { UNCORRECTED } from "../shared/sync/clock.ts";
import { toSyncRecord } from "../shared/sync/records.ts";
import { FakeTimers } from "../testing/fake-timers.ts";
import { migrationFiles } from "../testing/migration-files.ts";
import { type Caller, createSchool, PASSWORD } from "../testing/school.ts";
import { scratchFolder } from "../testing/scratch.ts";
import { sqliteConnection } from "../testing/sqlite-connection.ts";
import { certify } from "./certified.ts";
import { author, classId, enrollments, type Mark, people } from "./workload.ts";

export interface WorkloadSchool {
  port: number;
  admin: Caller;
  teacher: Caller;
  stop(): Promise<void>;
}

export async function signInAs(admin: Caller, id: string, username: string): Promise<Caller> {
  await admin.put("people", [{ id, username }]);
  await admin.json("PUT", `/api/people/${id}/password`, { password: PASSWORD });
  return admin.signIn(username);
}

/** A server that holds the class, its teacher and its pupils, and no marks yet. */
export async function startSchool(dist?: string): Promise<WorkloadSchool> {
  const data = scratchFolder("bench");
  const server = await startServer({ port: 0, data: data.path, slots: 1, dist });
  const stop = (): Promise<void> => server.stop().finally(data.remove);
  try {
    const admin = await createSchool(send, localUrl(server.port));
    await admin.put("people", [
      { id: author, givenName: "Grace", familyName: "Mwangi", role: "teacher" },
      ...people,
    ]);
    await admin.put("classes", [{ id: classId, title: "Grade 4 Blue" }]);
    await admin.put("enrollments", [
      { id: crypto.randomUUID(), classId, personId: author, role: "teacher" },
      ...enrollments,
    ]);
    return { port: server.port, admin, teacher: await signInAs(admin, author, "grace"), stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

/** The app's whole data layer, signed in. Its timers move only when told, so it syncs only when asked. */
export class BenchDevice {
  readonly timers = new FakeTimers();
  readonly device: Device;
  readonly personId: string;

  constructor(account: SignedIn, link: Pick<DeviceSurroundings, "transport" | "openSocket">) {
    this.personId = account.personId;
    this.timers.clockOffset = Date.now();
    this.device = new Device({
      ...link,
      connection: sqliteConnection(),
      migrations: migrationFiles("replica"),
      timers: this.timers,
    });
    this.device.setAccounts({ all: [account], activeId: account.personId });
  }

  /** As the app does at sign-in. Call it before counting anything. */
  async certify(): Promise<void> {
    const keys = await generateKeys({ extractable: false });
    startNearby(this.device, async () => keys);
    await certify(this.device, this.personId);
  }

  sync(): Promise<void> {
    return this.device.syncer.syncNow(this.personId);
  }

  read(name: string): Values[] {
    const collection = collectionNamed(name);
    return selectRows(this.device.store.replica, collection, undefined).map((row) =>
      toSyncRecord(collection, row),
    );
  }

  /** Taps each mark with the clock at the workload's time for it. */
  async tap(marks: Mark[]): Promise<void> {
    const { clockOffset } = this.timers;
    // A device never stamps an edit earlier than its last sync, and the workload lies in the past.
    setState(this.device.store.replica, "clock", UNCORRECTED);
    for (const { classId, personId, date, status, lastModified } of marks) {
      this.timers.clockOffset += Date.parse(lastModified) - this.timers.now();
      await this.device.run(this.personId, (context) =>
        registerCommands.mark(context, { classId, personId, date, status: status as Status }),
      );
    }
    this.timers.clockOffset = clockOffset;
  }
}
