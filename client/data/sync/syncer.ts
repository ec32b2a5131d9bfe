import { isStaff } from "../../../shared/access/access.ts";
import { SECOND } from "../../../shared/durations.ts";
import { type Account, type Accounts, NO_ACCOUNTS } from "../accounts/account.ts";
import type { Conditions } from "../conditions.ts";
import type { JobRequest, JobResult, JobRun } from "../jobs/job.ts";
import type { Scheduler } from "../jobs/scheduler.ts";
import { isCarrying } from "../nearby/carried.ts";
import { getState } from "../replica/state.ts";
import type { Store } from "../replica/store.ts";
import { backoffDelay, type Cancel } from "../timers.ts";
import { fetchList } from "./fetch-list.ts";
import { interestOf } from "./interest.ts";
import type { Link } from "./link.ts";
import { LinkError } from "./link-error.ts";
import { LiveSocket, type OpenSocket } from "./live-socket.ts";
import { hasUnsent } from "./outbox.ts";
import { PACE, PokePace, RETRY, TapPace } from "./pace.ts";
import { LISTS_FORGOTTEN, type ListName } from "./stored-lists.ts";
import { syncAccount } from "./sync-account.ts";
import { Tokens } from "./tokens.ts";
import { WatchedLists } from "./watched-lists.ts";

const SYNC_JOB: JobRequest = { kind: "sync", name: "sync", existing: "follow", constraints: ["online"] };

interface Parts {
  store: Store;
  link: Link;
  jobs: Scheduler;
  openSocket: OpenSocket;
  conditions(): Conditions;
}

/** Decides when to talk to the server: after a write, a poke, a return of the link, or a quiet spell. */
export class Syncer extends Tokens {
  readonly lists: WatchedLists;
  readonly socket: LiveSocket;
  private readonly parts: Parts;
  private readonly taps: TapPace;
  private readonly pokes: PokePace;
  private pullWanted = true;
  private quietPolls = 0;
  private isHeld = false;
  private cancelPoll: Cancel | undefined;
  /** Set while the server has asked to be left alone. */
  private cancelHush: Cancel | undefined;
  private toldInterest = "";

  constructor(parts: Parts) {
    const { store, link, jobs, openSocket } = parts;
    super(store.replica);
    this.parts = parts;
    this.taps = new TapPace(store.timers, () => this.soon(0));
    this.pokes = new PokePace(store.timers);
    this.lists = new WatchedLists(store.timers, () =>
      this.lists.hasStale ? this.soon(0) : this.tellInterest(),
    );
    this.socket = new LiveSocket(store.timers, openSocket, {
      opened: (isAgain) => this.socketOpened(isAgain),
      received: (message) => this.poked(message),
      // The link may be down. Finding out also tells the socket how hard to try.
      closed: () => this.pollAfter(2 * SECOND * (1 + store.timers.random())),
      isReachable: () => link.fault === undefined,
      count: (bytes) => link.count(bytes),
    });
    jobs.handle("sync", (run) => this.run(run));
    store.replica.onChange((tables) => {
      if (tables.has(LISTS_FORGOTTEN) && this.lists.names.length > 0) {
        this.lists.markStale();
        this.soon(0);
      }
    });
  }

  setAccounts(accounts: Accounts): void {
    this.accounts = accounts;
    this.parts.store.replica.touch("tokens");
    this.wake();
  }

  /** Call it in the transaction of a write, so that the job to send it is stored with it. */
  written(collection: string): void {
    this.parts.jobs.enqueue({
      ...SYNC_JOB,
      delay: Math.max(this.pace.gather, this.pace === PACE.normal ? this.taps.next(collection) : 0),
    });
  }

  /** Stores no job to look for news, which takes a commit, until the function that it returns is called. */
  hold(): () => void {
    this.isHeld = true;
    return () => {
      this.isHeld = false;
      this.soon(0);
    };
  }

  /** Pulls the kept sets, as when one has just been added. */
  pullSoon(): void {
    this.pullWanted = true;
    this.soon(0);
  }

  /** Looks for news now: the app is on screen again, the link is back, or somebody asked. */
  wake(): void {
    this.quietPolls = 0;
    this.adjustSocket();
    this.socket.retryNow();
    this.checkEverything();
  }

  /** Opens or closes the socket to suit. Nothing listens or polls while the app is hidden. */
  adjustSocket(): void {
    const listens = this.parts.conditions().visible && this.pace === PACE.normal;
    this.socket.want(listens ? this.active?.token : undefined);
  }

  stop(): void {
    this.accounts = NO_ACCOUNTS;
    this.socket.want(undefined);
    this.taps.stop();
    this.cancelPoll?.();
    this.cancelHush?.();
  }

  async syncNow(personId: string, signal?: AbortSignal): Promise<void> {
    const { store, link } = this.parts;
    const { hadNews } = await this.as(personId, (account) => syncAccount(store, link, account, signal));
    this.quietPolls = hadNews ? 0 : this.quietPolls + 1;
    this.tellInterest();
  }

  async fetchNow(name: ListName): Promise<void> {
    const { store, link } = this.parts;
    try {
      await this.as(name.accountId, (account) => link.turns.run(() => fetchList(store, link, account, name)));
    } catch (error) {
      this.pullWanted ||= error instanceof LinkError && error.fault === "restored";
      throw error;
    }
  }

  protected tokenRefused(): void {
    this.adjustSocket();
  }

  private get pace(): (typeof PACE)["normal"] {
    return getState(this.parts.store.replica, "dataSaver") ? PACE.saving : PACE.normal;
  }

  private soon(delay: number): void {
    if (this.isHeld) {
      return;
    }
    try {
      this.parts.jobs.enqueue({ ...SYNC_JOB, delay });
    } catch {
      // The disk is full. What it already holds should still be delivered.
      void this.run({ attempt: 1, signal: new AbortController().signal });
    }
  }

  private checkEverything(): void {
    this.lists.markStale();
    this.pullSoon();
  }

  private pollAfter(delay: number): void {
    this.cancelPoll?.();
    this.cancelPoll = this.parts.store.timers.after(delay, () => {
      if (!this.socket.isUp && this.parts.conditions().visible && this.active) {
        this.checkEverything();
      }
    });
  }

  private socketOpened(isAgain: boolean): void {
    this.toldInterest = "";
    this.parts.jobs.review();
    // With the link known to work, whatever is in backoff need not wait. The server pokes for the rest.
    if (this.parts.link.fault !== undefined) {
      this.checkEverything();
    } else if (isAgain) {
      // The server may have been restored meanwhile, which only a request can find out (S11).
      this.pullSoon();
    } else {
      void this.parts.link.turns.run(async () => this.tellInterest());
    }
  }

  private poked(message: string): void {
    if (message === "sync") {
      this.pullWanted = true;
      this.soon(this.pokes.next());
    } else if (message === "lists") {
      this.lists.markStale();
      this.soon(0);
    }
  }

  /** Tells the socket what to listen for, when that differs from what it was last told. */
  private tellInterest(): void {
    const { replica } = this.parts.store;
    const accountId = this.active?.personId;
    if (!this.socket.isUp || !accountId) {
      return;
    }
    const { interest, subject } = interestOf(replica, accountId, this.lists.names) ?? {};
    if (subject && subject !== this.toldInterest) {
      this.toldInterest = subject;
      this.socket.send(JSON.stringify(interest));
    }
  }

  private async run({ attempt, signal }: Pick<JobRun, "attempt" | "signal">): Promise<JobResult> {
    const { timers } = this.parts.store;
    if (this.cancelHush) {
      return { outcome: "retry", reason: "busy" };
    }
    try {
      await this.exchangeAll(signal);
    } catch (error) {
      const retryAfter = error instanceof LinkError ? Math.min(error.retryAfter, RETRY.hidden.max) : 0;
      if (retryAfter > 0) {
        this.cancelHush = timers.after(retryAfter, () => {
          this.cancelHush = undefined;
          this.soon(timers.random() * retryAfter);
        });
      }
      const backoff = this.parts.conditions().visible ? RETRY.visible : RETRY.hidden;
      return {
        outcome: "retry",
        reason: String(error),
        delay: Math.max(retryAfter, backoffDelay(backoff, attempt, timers.random())),
      };
    }
    this.pollAfter(backoffDelay(this.pace.poll, this.quietPolls + 1, timers.random()));
    return { outcome: "success" };
  }

  /** Delivers every account's waiting work under its own name, and fetches what the screens show. */
  private async exchangeAll(signal: AbortSignal): Promise<void> {
    const { replica } = this.parts.store;
    const { visible } = this.parts.conditions();
    const pulls = this.pullWanted && visible;
    const skipSignedOut = (error: unknown): void => {
      if (!(error instanceof LinkError && error.fault === "signed-out")) {
        this.pullWanted ||= pulls;
        throw error;
      }
    };
    this.pullWanted &&= !pulls;
    // Whoever syncs first delivers what is carried, which may be work for a teacher's unsent assignment.
    const rank = ({ access }: Account): number => Number(!isStaff(access.role));
    for (const { personId } of isCarrying(replica)
      ? this.usable.sort((a, b) => rank(a) - rank(b))
      : this.usable) {
      if (
        hasUnsent(replica, personId) ||
        isCarrying(replica) ||
        (pulls && personId === this.accounts.activeId)
      ) {
        await this.syncNow(personId, signal).catch(skipSignedOut);
      }
    }
    if (visible && !signal.aborted) {
      await this.lists.refresh((name) => this.fetchNow(name).catch(skipSignedOut));
      this.tellInterest();
    }
    this.pullWanted ||= pulls && signal.aborted;
  }
}
