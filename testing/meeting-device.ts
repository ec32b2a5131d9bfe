/** Devices of one class that meet in Node: the real data layer and protocol, over data channels in memory. */
import type { ask } from "../client/data/host/solid.ts";
import { Line } from "../client/data/meeting/line.ts";
import { type MeetingState, meet, UNMET } from "../client/data/meeting/meeting.ts";
import type { Connection } from "../client/data/meeting/pairing.ts";
import { storeCredential } from "../client/data/nearby/credentials.ts";
import { useKeyring } from "../client/data/nearby/identity.ts";
import { now, putRows } from "../client/data/replica/store.ts";
import { COMMANDS, QUERIES } from "../client/data/repositories/index.ts";
import { isStaff, type Role } from "../shared/access/access.ts";
import { keyOf, type Row, type Values } from "../shared/collections/collection.ts";
import { collectionNamed } from "../shared/collections/index.ts";
import { generateKeys, type Keys } from "../shared/nearby/jose.ts";
import { signValue } from "../shared/nearby/messages.ts";
import { toBase64Url } from "../shared/text/base64.ts";
import { dayOf } from "../shared/text/days.ts";
import { LessonDevice } from "./lesson-device.ts";

const OPERATIONS = { ...COMMANDS, ...QUERIES } as Record<string, (context: never, input: never) => unknown>;
const ROLES: Record<string, Role> = {
  grace: "teacher",
  juma: "teacher",
  amina: "student",
  baraka: "student",
};

export class MeetingDevice extends LessonDevice {
  private keys!: Keys;

  /** One of `ROLES`, certified by `space`, who knows the class `blue` and has no link. */
  static async of(personId: string, space: Keys): Promise<MeetingDevice> {
    const role = ROLES[personId] ?? "student";
    const [teaches, learns] = isStaff(role) ? [["blue"], []] : [[], ["blue"]];
    const self = new MeetingDevice({ personId, role, teaches, learns, changed: 0 });
    const keys = await generateKeys({ extractable: false });
    const claims = {
      serial: personId,
      keys: keys.public,
      name: personId,
      access: self.access,
      issued: 0,
      expires: 9e12,
    };
    self.keys = keys;
    self.reopen();
    storeCredential(
      self.device.store.replica,
      space.public,
      toBase64Url(await signValue(space, "certificate", claims)),
      claims,
    );
    self.put("classes", { id: "blue", title: "Blue" });
    for (const [id, each] of Object.entries(ROLES)) {
      self.put("people", { id, givenName: id, role: each });
      self.put("enrollments", { id, classId: "blue", personId: id, role: each });
    }
    return self;
  }

  /** As a tab's call: the input is copied. */
  readonly call = ((name: string, input: unknown) => {
    const copy = structuredClone(input) as never;
    return this.device.run(this.access.personId, (context) => OPERATIONS[name]?.(context as never, copy));
  }) as typeof ask;

  reopen(): void {
    this.restart();
    useKeyring(this.device.store.replica, async () => this.keys);
    this.setOnline(false);
  }

  setOnline(online: boolean): void {
    this.device.setConditions({ online, visible: false, metered: false });
  }

  /** Stores a record as a pull would. */
  put(name: string, values: Values): void {
    const collection = collectionNamed(name);
    const row = { lastModified: 1, stored: 1, deleted: false, ...values } as Row;
    const derived = { ...row, ...collection.derive?.(row, undefined) };
    putRows(this.device.store, collection, new Map([[keyOf(collection, row), derived]]));
  }

  /** For the whole class, unless a pupil is named. */
  assign(lessonId: string, personId?: string): void {
    const day = dayOf(now(this.device.store));
    const work = { id: lessonId, classId: "blue", title: lessonId, lessonIds: [lessonId], outOf: 10 };
    this.put("assignments", { ...work, wholeClass: !personId, setDate: day, dueDate: day });
    if (personId) {
      this.put("assignees", { assignmentId: lessonId, classId: "blue", personId });
    }
  }
}

type Frame = string | ArrayBuffer;

/** As much of `RTCDataChannel` as a `Line` uses. */
class MemoryChannel {
  other!: MemoryChannel;
  readyState = "open";
  bufferedAmount = 0;
  bufferedAmountLowThreshold = 0;
  onmessage?: (event: { data: Frame }) => void;
  onbufferedamountlow?: () => void;
  onclose?: () => void;
  private readonly air: Air;

  constructor(air: Air) {
    this.air = air;
  }

  send(frame: string | Uint8Array): void {
    const data = typeof frame === "string" ? frame : frame.slice().buffer;
    const { length } = frame;
    this.bufferedAmount += length;
    this.air.mostBuffered = Math.max(this.air.mostBuffered, this.bufferedAmount);
    setImmediate(() => {
      this.bufferedAmount -= length;
      this.air.bytes += length;
      this.air.meddle(data);
      if (this.readyState === "open") {
        this.other.onmessage?.({ data });
      }
      if (this.bufferedAmount <= this.bufferedAmountLowThreshold) {
        this.onbufferedamountlow?.();
      }
    });
  }
}

/** One meeting of two devices. */
export class Air {
  bytes = 0;
  mostBuffered = 0;
  /** Sees each frame before it arrives, and may change it or cut the connection. */
  meddle: (frame: Frame) => void = () => undefined;
  readonly states: [host: MeetingState, guest: MeetingState] = [UNMET, UNMET];
  readonly connections: Connection[];
  readonly over: Promise<unknown>;
  private readonly channels: MemoryChannel[] = [];

  constructor(...devices: [host: MeetingDevice, guest: MeetingDevice]) {
    const [records, ofHost, ofGuest] = [this.pair(), this.pair(), this.pair()];
    const ends = [
      { isHost: true, records: records[0], asking: ofHost[0], serving: ofGuest[0] },
      { isHost: false, records: records[1], asking: ofGuest[1], serving: ofHost[1] },
    ];
    this.connections = ends.map((end) => ({
      ...end,
      binding: "this connection",
      close: (reason = "") => {
        end.records.sayGoodbye(reason);
        setImmediate(() => this.cut());
      },
    }));
    this.over = Promise.all(
      devices.map(({ call, access }, index) =>
        meet(
          Promise.resolve(this.connections[index] as Connection),
          { call, isStaffHere: isStaff(access.role) },
          (state) => {
            this.states[index] = state;
          },
        ),
      ),
    );
  }

  cut(): void {
    for (const channel of this.channels) {
      channel.readyState = "closed";
      channel.onclose?.();
    }
  }

  private pair(): [Line, Line] {
    const [one, two] = [new MemoryChannel(this), new MemoryChannel(this)];
    [one.other, two.other] = [two, one];
    this.channels.push(one, two);
    return [new Line(one as never), new Line(two as never)];
  }
}
