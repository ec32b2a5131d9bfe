/** Connects two browsers on one network by two codes, with no server of any kind. */
import { SECOND } from "../../../shared/durations.ts";
import { DataError } from "../data-error.ts";
import { Line } from "./line.ts";
import { fingerprintOf, readCode, tagOf, writeCode } from "./pairing-code.ts";

/** Some browsers never say that they have found every address. */
const GATHERING = 3 * SECOND;
const CONNECTING = 20 * SECOND;

/** The host is the end that showed the first code. */
export interface Connection {
  isHost: boolean;
  /** The same at both ends, and for no other connection. */
  binding: string;
  records: Line;
  /** On one this end asks for lessons, and on the other it is asked. */
  asking: Line;
  serving: Line;
  /** Tells the other end why, if it can still hear. */
  close(reason?: string): void;
}

export class Pairing {
  /** Resolves when the other end is there. It stays pending if that never happens. */
  readonly connected: Promise<Connection>;
  private readonly peer = new RTCPeerConnection();
  private readonly lines: [Line, Line, Line];

  constructor() {
    const channel = (id: number): RTCDataChannel => this.peer.createDataChannel("", { negotiated: true, id });
    const first = channel(0);
    this.lines = [new Line(first), new Line(channel(1)), new Line(channel(2))];
    this.connected = new Promise((resolve) => {
      first.onopen = () => resolve(this.connection());
    });
  }

  /** The first code. */
  offer(): Promise<string> {
    return this.describe();
  }

  /** Takes the first code, and returns the second. */
  async answer(text: string): Promise<string> {
    const { kind, sdp } = await readCode(text);
    if (kind !== "offer") {
      throw new DataError("nearby-second-code", "This code answers another device");
    }
    await this.peer.setRemoteDescription({ type: "offer", sdp });
    return this.describe(sdp);
  }

  /** Takes the second code. If it is refused, the first is still good. */
  async accept(text: string): Promise<void> {
    const { kind, tag, sdp } = await readCode(text);
    const isOurs = tag === tagOf(this.peer.localDescription?.sdp ?? "");
    if (kind === "offer") {
      throw new DataError(isOurs ? "nearby-own-code" : "nearby-first-code", "This code is not an answer");
    }
    if (!isOurs || this.peer.remoteDescription) {
      throw new DataError("nearby-stale-code", "This code answers an earlier one");
    }
    await this.peer.setRemoteDescription({ type: "answer", sdp });
  }

  /** For the host, once it has both codes. */
  connectSoon(): Promise<Connection> {
    return new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        this.close();
        reject(new DataError("nearby-unreachable", "The other device does not answer"));
      }, CONNECTING);
      void this.connected.then(resolve).then(() => clearTimeout(timer));
    });
  }

  close(reason?: string): void {
    if (reason) {
      this.lines[0].sayGoodbye(reason);
    }
    for (const line of this.lines) {
      line.fail(reason);
    }
    // Closing at once would drop the goodbye.
    setTimeout(() => this.peer.close(), reason ? SECOND : 0);
  }

  private async describe(offerSdp?: string): Promise<string> {
    const gathered = new Promise((resolve) => {
      this.peer.onicecandidate = ({ candidate }) => candidate || resolve(undefined);
      setTimeout(resolve, GATHERING);
    });
    await this.peer.setLocalDescription();
    await gathered;
    return writeCode(this.peer.localDescription?.sdp ?? "", offerSdp);
  }

  private connection(): Connection {
    const { peer } = this;
    const isHost = peer.localDescription?.type === "offer";
    const ends = [peer.localDescription, peer.remoteDescription].map((end) => fingerprintOf(end?.sdp ?? ""));
    const [records, ofHost, ofGuest] = this.lines;
    // Only from now on: while a code waits to be scanned, "failed" is not final.
    peer.onconnectionstatechange = () => peer.connectionState === "failed" && this.close();
    return {
      isHost,
      binding: (isHost ? ends : ends.reverse()).join(" "),
      records,
      asking: isHost ? ofHost : ofGuest,
      serving: isHost ? ofGuest : ofHost,
      close: (reason) => this.close(reason),
    };
  }
}
