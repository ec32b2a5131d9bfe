import { skim } from "../../../shared/content/thrifty-reader.ts";
import { MINUTE } from "../../../shared/durations.ts";
import { SerialQueue } from "../../../shared/serial-queue.ts";
import { DataError } from "../data-error.ts";
import { free } from "./free.ts";
import { MEETING_LIMITS } from "./limits.ts";

/** Every browser takes a frame of this size. */
const FRAME_BYTES = 2 ** 16;
/** The most that waits in the browser for one channel. A teacher's phone has one for each pupil. */
const BUFFERED_BYTES = 2 ** 19;
const MOST_UNREAD = 1_000;
const PATIENCE = 2 * MINUTE;
const GOODBYE = "!";

/** The other end has hung up. `code` is the cause as that end saw it. */
export class Goodbye extends DataError {}

/** Messages of any size over one data channel. Each is a text frame with its length, and then its bytes. */
export class Line {
  private readonly channel: RTCDataChannel;
  private readonly sending = new SerialQueue();
  private readonly unread: Uint8Array<ArrayBuffer>[] = [];
  private arriving: Uint8Array<ArrayBuffer> | undefined;
  private arrived = 0;
  private failure: DataError | undefined;
  private wakeReader?: () => void;
  private wakeWriter?: () => void;

  constructor(channel: RTCDataChannel) {
    this.channel = channel;
    channel.binaryType = "arraybuffer";
    channel.bufferedAmountLowThreshold = BUFFERED_BYTES / 2;
    channel.onbufferedamountlow = () => this.wakeWriter?.();
    channel.onmessage = ({ data }) => this.failure || this.hear(data);
    channel.onclose = () => this.fail();
  }

  /** A blob is read only as fast as the other end takes it. */
  send(message: Uint8Array | Blob): Promise<void> {
    return this.sending.run(async () => {
      const isBlob = message instanceof Blob;
      await this.drain();
      this.channel.send(String(isBlob ? message.size : message.length));
      for await (const chunk of isBlob ? skim(message) : [message]) {
        for (let at = 0; at < chunk.length; at += FRAME_BYTES) {
          await this.drain();
          this.channel.send(chunk.subarray(at, at + FRAME_BYTES) as Uint8Array<ArrayBuffer>);
        }
      }
    });
  }

  /** The next message, whenever it comes. */
  async receive(): Promise<Uint8Array<ArrayBuffer>> {
    for (;;) {
      if (this.failure) {
        throw this.failure;
      }
      const message = this.unread.shift();
      if (message) {
        return message;
      }
      await new Promise<void>((resolve) => {
        this.wakeReader = resolve;
      });
    }
  }

  /** A message that is due. A phone that has gone to sleep keeps its connection, and says nothing. */
  expect(): Promise<Uint8Array<ArrayBuffer>> {
    const timer = setTimeout(() => this.fail(), PATIENCE);
    return this.receive().finally(() => clearTimeout(timer));
  }

  sayGoodbye(code: string): void {
    if (this.channel.readyState === "open") {
      this.channel.send(GOODBYE + code);
    }
  }

  fail(code = "nearby-dropped", Kind = DataError): void {
    this.failure ??= new Kind(code, code);
    this.wakeReader?.();
    this.wakeWriter?.();
  }

  private async drain(): Promise<void> {
    while (!this.failure && this.channel.bufferedAmount > BUFFERED_BYTES) {
      await new Promise<void>((resolve) => {
        this.wakeWriter = resolve;
      });
    }
    if (this.channel.readyState !== "open") {
      this.fail();
    }
    if (this.failure) {
      throw this.failure;
    }
  }

  private hear(frame: string | ArrayBuffer): void {
    const { arriving, unread } = this;
    if (typeof frame !== "string") {
      if (arriving && this.arrived + frame.byteLength <= arriving.length) {
        arriving.set(new Uint8Array(frame), this.arrived);
        this.arrived += frame.byteLength;
        free(frame);
      } else {
        this.fail("nearby-altered");
      }
    } else if (frame.startsWith(GOODBYE)) {
      this.fail(frame.slice(1, 50), Goodbye);
    } else if (arriving || !/^\d+$/.test(frame) || unread.length > MOST_UNREAD) {
      this.fail("nearby-altered");
    } else if (
      unread.reduce((sum, { length }) => sum + length, Number(frame)) > MEETING_LIMITS.messageBytes
    ) {
      this.fail("nearby-too-large");
    } else {
      [this.arriving, this.arrived] = [new Uint8Array(Number(frame)), 0];
    }
    if (this.arriving?.length === this.arrived) {
      unread.push(this.arriving);
      this.arriving = undefined;
      this.wakeReader?.();
    }
  }
}
