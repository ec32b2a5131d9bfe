/** The real data layer in Node, with a disk in memory and a host of lessons that can be made to misbehave. */
import { createHash } from "node:crypto";
import { Device } from "../client/data/device.ts";
import type { Disk } from "../client/data/playing/disk.ts";
import { startPlaying } from "../client/data/playing/start.ts";
import { putRows } from "../client/data/replica/store.ts";
import type { Access } from "../shared/access/access.ts";
import type { Row } from "../shared/collections/collection.ts";
import { lessons } from "../shared/collections/lessons.ts";
import { FORMATS, type Format } from "../shared/content/lesson-version.ts";
import { writeSitemap } from "../shared/content/sitemap.ts";
import { migrationFiles } from "./migration-files.ts";
import { sqliteConnection } from "./sqlite-connection.ts";

export const SPACE = "https://one.daftari.example";
export const TOKEN = "the token";

const AMINA: Access = { personId: "amina", role: "student", teaches: [], learns: [], changed: 0 };

type Files = Record<string, string | Buffer>;

export class MemoryDisk implements Disk {
  readonly files = new Map<string, Buffer>();
  capacity = 1e9;

  get used(): number {
    return [...this.files.values()].reduce((total, { length }) => total + length, 0);
  }

  write: Disk["write"] = async (name, position, bytes) => {
    const before = this.files.get(name)?.subarray(0, position) ?? Buffer.alloc(0);
    this.files.set(name, Buffer.concat([before, bytes]));
  };
  read: Disk["read"] = async (name) => {
    const bytes = this.files.get(name);
    return bytes && new Blob([new Uint8Array(bytes)]);
  };
  remove: Disk["remove"] = async (name) => void this.files.delete(name);
  names: Disk["names"] = async () => [...this.files.keys()];
  room: Disk["room"] = async () => ({ used: this.used, free: this.capacity - this.used });
}

export class LessonHost {
  readonly bodiesByUrl = new Map<string, Buffer>();
  readonly requests: { url: string; token: string | null; sent: number }[] = [];
  ignoresRanges = false;
  /** Gives what is really sent in place of a body. Something shorter is a cut. */
  tamper: (url: string, body: Buffer) => Buffer | Response = (_, body) => body;

  /** Returns the sitemap's URL. */
  serve(base: string, files: Files): string {
    const entries = Object.entries(files).map(([path, content]) => {
      const body = Buffer.from(content);
      const url = new URL(path, base).href;
      this.bodiesByUrl.set(url, body);
      return {
        url,
        integrity: `sha256-${createHash("sha256").update(body).digest("base64")}`,
        size: body.length,
      };
    });
    this.bodiesByUrl.set(`${base}sitemap.xml`, Buffer.from(writeSitemap(entries)));
    return `${base}sitemap.xml`;
  }

  sent(name: string): number {
    return this.requests.filter(({ url }) => url.endsWith(name)).reduce((total, { sent }) => total + sent, 0);
  }

  readonly fetch = async (url: string, init: RequestInit): Promise<Response> => {
    const headers = new Headers(init.headers);
    const whole = this.bodiesByUrl.get(url);
    const range = !this.ignoresRanges && /(\d+)-(\d+)/.exec(headers.get("Range") ?? "");
    const due = range ? whole?.subarray(Number(range[1]), Number(range[2]) + 1) : whole;
    const body = due ? this.tamper(url, due) : new Response("Not found", { status: 404 });
    this.requests.push({
      url,
      token: headers.get("Authorization"),
      sent: body instanceof Response ? 0 : body.length,
    });
    if (body instanceof Response) {
      return body;
    }
    const stream = new ReadableStream({
      start: (controller) => controller.enqueue(new Uint8Array(body)),
      pull: (controller) =>
        body.length < (due?.length ?? 0) ? controller.error(new Error("Cut")) : controller.close(),
    });
    return new Response(stream, { status: range ? 206 : 200 });
  };
}

export class LessonDevice {
  readonly host = new LessonHost();
  readonly disk = new MemoryDisk();
  player = this.host.serve(`${SPACE}/assets/players/1/`, { "player.html": "The player" });
  hasLessonOrigin = true;
  /** Added to the clock. */
  later = 0;
  device!: Device;
  readonly access: Access;
  private readonly connection = sqliteConnection();

  constructor(access: Access = AMINA) {
    this.access = access;
    this.restart();
  }

  /** Its time passes a hundred times as fast. */
  restart(): void {
    this.device?.stop();
    this.device = new Device({
      connection: this.connection,
      migrations: migrationFiles("replica"),
      transport: () => new Promise(() => undefined),
      openSocket: () => ({ send: () => undefined, close: () => undefined }),
      timers: {
        now: () => Math.floor(performance.now() * 100) + this.later,
        random: () => 0,
        after(delay, act) {
          const timer = setTimeout(act, delay / 100).unref();
          return () => clearTimeout(timer);
        },
      },
    });
    const { access } = this;
    const { personId } = access;
    this.device.setAccounts({
      all: [{ personId, name: personId, username: personId, token: TOKEN, access }],
      activeId: personId,
    });
    startPlaying(this.device, {
      origin: SPACE,
      fetch: this.host.fetch,
      disk: this.disk,
      players: Object.fromEntries(FORMATS.map((format) => [format, this.player])) as Record<Format, string>,
      prepareLessonOrigin: async () => this.hasLessonOrigin,
    });
    this.device.start();
  }

  /** Puts a lesson, or a new version of it, in the replica as a pull would. Returns its base URL. */
  publish(id: string, files: Files, origin = SPACE, fields: Partial<Row> = {}): string {
    const base = `${origin}/api/content/${id}/${crypto.randomUUID()}/`;
    const version = { format: "html", sitemap: this.host.serve(base, files), entry: "index.html", size: 0 };
    const row = { id, title: id, version, lastModified: 1, stored: 1, deleted: false, ...fields };
    putRows(this.device.store, lessons, new Map([[id, row as unknown as Row]]));
    return base;
  }
}
