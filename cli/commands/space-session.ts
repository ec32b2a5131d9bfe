import { resolve } from "node:path";
import { createInterface } from "node:readline/promises";
import { PatientCaller } from "../../shared/backup/patient-caller.ts";
import type { SpaceList, SpaceSummary } from "../../shared/backup/protocol.ts";
import { SECOND } from "../../shared/durations.ts";
import { UsageError } from "../command.ts";
import { send } from "../http.ts";
import { Failure } from "./space-failure.ts";

export type Flags = Record<string, string | boolean | undefined>;

export interface Action {
  /** What follows `daftari space`. */
  synopsis: string;
  summary: string;
  /** More about it, and its own flags. */
  help?: string;
  /** The names of its arguments. */
  takes: string[];
  flags?: Record<string, "string" | "boolean">;
  /** Who calls the server, if not the operator. */
  as?: "admin" | "nobody";
  run(session: Session, args: string[]): Promise<void>;
}

const LOCAL_URL = "http://daftari.localhost:8787";
/** Where stderr is a file, a line this often is enough. */
const PROGRESS_EVERY = { terminal: SECOND / 10, file: 10 * SECOND };

/** A school chooses its own name, and a terminal would obey control characters in it. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Bidi_Control}]/gu, " ");
}

/** npm runs scripts in the checkout, and says here where the user really was. */
export function userPath(path: string): string {
  return resolve(process.env.INIT_CWD ?? ".", path);
}

/** One run of a command: its flags, its server and its terminal. */
export class Session {
  readonly flags: Flags;
  private readonly signal: AbortSignal;
  private hasReached = false;
  private shown = { label: "", at: 0, isOpen: false };

  constructor(flags: Flags, signal: AbortSignal) {
    this.flags = flags;
    this.signal = signal;
  }

  text(flag: string): string | undefined {
    const value = this.flags[flag];
    return typeof value === "string" ? value : undefined;
  }

  get operator(): PatientCaller {
    const secret = this.text("secret") ?? process.env.DAFTARI_OPERATOR_SECRET;
    if (!secret) {
      throw new UsageError("Give the operator's secret with --secret, or in DAFTARI_OPERATOR_SECRET.");
    }
    return this.callerOf(this.text("url") ?? process.env.DAFTARI_URL ?? LOCAL_URL, secret);
  }

  callerOf(url: string, token: string): PatientCaller {
    if (!/^https?:\/\//.test(url) || !URL.canParse(url)) {
      throw new UsageError(`--url must be an address such as https://daftari.example, not "${url}".`);
    }
    if (!/^[!-~]+$/.test(token.trim())) {
      throw new UsageError("A secret or a token is printable ASCII, with no spaces.");
    }
    const session = this;
    return new PatientCaller({
      origin: new URL(url).origin,
      token: token.trim(),
      signal: this.signal,
      async fetch(address, init) {
        const response = await send(address, init);
        session.hasReached ||= response.headers.has("X-Request-Id");
        return response;
      },
      // An address that has never answered is more likely wrong than busy.
      get pauses() {
        return session.hasReached ? undefined : [SECOND / 4, SECOND];
      },
      onRetry: (cause) => this.note(`Trying again: ${cause}`),
    });
  }

  list(): Promise<SpaceList> {
    return this.operator.json("GET", "/api/operator/spaces");
  }

  async find(slug: string): Promise<SpaceSummary | undefined> {
    return (await this.list()).items.find((space) => space.slug === slug);
  }

  /** The result goes to stdout, and everything else to stderr. */
  print(result: unknown, words: string): void {
    this.endProgress();
    console.log(this.flags.json ? JSON.stringify(result) : words);
  }

  note(words: string): void {
    this.endProgress();
    console.error(words);
  }

  progress(label: string, done: number, total: number): void {
    this.signal.throwIfAborted();
    const { isTTY } = process.stderr;
    const isDue = Date.now() - this.shown.at >= PROGRESS_EVERY[isTTY ? "terminal" : "file"];
    if (label !== this.shown.label || isDue || done >= total) {
      const line = `${label}: ${total > 0 ? Math.floor((100 * done) / total) : 100}%`;
      process.stderr.write(isTTY ? `\r\x1b[K${line}` : `${line}\n`);
      this.shown = { label, at: Date.now(), isOpen: !!isTTY };
    }
  }

  /** Typing the slug, and not just "y", catches a command that names the wrong school. */
  async confirm(slug: string, warning: string): Promise<void> {
    if (this.flags.yes) {
      return;
    }
    this.note(warning);
    if (!process.stdin.isTTY) {
      throw new Failure("declined", "Nothing was changed. There is no terminal to ask on, so pass --yes.");
    }
    const terminal = createInterface({ input: process.stdin, output: process.stderr });
    const answer = await terminal.question(`Type "${slug}" to go on: `).catch(() => "");
    terminal.close();
    if (answer.trim() !== slug) {
      throw new Failure("declined", "Nothing was changed.");
    }
  }

  private endProgress(): void {
    if (this.shown.isOpen) {
      process.stderr.write("\r\x1b[K");
      this.shown.isOpen = false;
    }
  }
}
