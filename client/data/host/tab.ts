import type { Conditions } from "../conditions.ts";
import type { Cancel } from "../timers.ts";
import { watchConditions } from "./browser-conditions.ts";
import { keepStanding, markAlive } from "./leadership.ts";
import type { Ask, Broadcast, ReplicaStatus, ToLeader, ToTab } from "./messages.ts";
import { SHARED_CHANNEL, tabName } from "./names.ts";

type WithoutId<T> = T extends unknown ? Omit<T, "id"> : never;

export interface WorkerSource {
  /** Differs between any two releases. */
  release: string;
  /** Starts the replica's worker, with `release` as its name. */
  spawn(): Worker;
}

export interface TabEvents {
  status(status: ReplicaStatus): void;
  accountsChanged(): void;
  parcelsWaiting(): void;
}

/** A tab's line to whichever tab leads. What is unanswered when the leader changes is asked again. */
export class Tab {
  private readonly source: WorkerSource;
  private readonly events: TabEvents;
  private readonly channel = new BroadcastChannel(SHARED_CHANNEL);
  private readonly open = new Map<number, { ask: Ask; onReply: (reply: ToTab) => void }>();
  /** What this leader has yet to answer. Undefined once it has been told that the screen is drawn. */
  private awaited: Set<number> | undefined;
  private life: AbortController | undefined;
  private id = "";
  private leader: string | undefined;
  private conditions: Conditions | undefined;
  private lastAsk = 0;

  constructor(source: WorkerSource, events: TabEvents) {
    this.source = source;
    this.events = events;
    this.channel.onmessage = ({ data }: MessageEvent<Broadcast>) => this.hear(data);
    watchConditions((conditions) => {
      this.conditions = conditions;
      this.send({ type: "conditions", conditions });
    });
    // A frozen tab would hold the replica and answer nobody, so it steps down first.
    document.addEventListener("freeze", () => this.leave());
    document.addEventListener("resume", () => this.join());
    addEventListener("pagehide", () => this.leave());
    addEventListener("pageshow", () => this.join());
    void this.join();
  }

  /** A watch gets replies until it is cancelled. Any other ask gets one. */
  ask(question: WithoutId<Ask>, onReply: (reply: ToTab) => void): Cancel {
    const ask = { ...question, id: ++this.lastAsk };
    this.open.set(ask.id, { ask, onReply });
    this.send(ask);
    return () => {
      this.open.delete(ask.id);
      this.send({ type: "unwatch", id: ask.id });
    };
  }

  broadcast(message: Broadcast): void {
    this.channel.postMessage(message);
  }

  private async join(): Promise<void> {
    if (this.life) {
      return;
    }
    this.life = new AbortController();
    const { signal } = this.life;
    const id = crypto.randomUUID();
    const replies = new BroadcastChannel(tabName(id));
    replies.onmessage = ({ data }: MessageEvent<ToTab>) => this.deliver(data);
    signal.addEventListener("abort", () => replies.close());
    // Beside the tab's own lock and not after it, because the whole start waits for the worker.
    keepStanding(this.source.spawn, signal, () =>
      this.events.status({ kind: "failed", code: "not-downloaded", detail: "" }),
    );
    await markAlive(id, signal);
    if (!signal.aborted) {
      this.id = id;
      this.events.accountsChanged();
      this.broadcast({ type: "hello" });
    }
  }

  private leave(): void {
    this.life?.abort();
    this.life = undefined;
    this.leader = undefined;
    this.id = "";
  }

  private hear(message: Broadcast): void {
    if (message.type === "accounts-changed") {
      this.events.accountsChanged();
    } else if (message.type === "parcels-waiting") {
      this.events.parcelsWaiting();
    } else if (message.type === "status" && this.id) {
      this.hearStatus(message.status);
    }
  }

  private hearStatus(status: ReplicaStatus): void {
    if (status.kind === "ready" && status.release !== this.source.release) {
      // A forced reload goes past the service worker, and can bring a newer page than the leader's.
      this.leader = undefined;
      this.events.status({ kind: "failed", code: "other-release", detail: "" });
      return;
    }
    // First, so that a screen's queries go out while it is still being built.
    if (status.kind === "ready" && status.leader !== this.leader) {
      this.follow(status.leader);
    }
    this.events.status(status);
  }

  private follow(leader: string): void {
    this.leader = leader;
    this.awaited = new Set();
    if (this.conditions) {
      this.send({ type: "conditions", conditions: this.conditions });
    }
    for (const { ask } of this.open.values()) {
      this.send(ask);
    }
  }

  private send(message: ToLeader): void {
    if (message.type === "watch") {
      this.awaited?.add(message.id);
    } else if (message.type === "unwatch") {
      this.awaited?.delete(message.id);
    }
    if (this.leader) {
      this.broadcast({ type: "to-leader", leader: this.leader, tab: this.id, message });
    }
  }

  private deliver(reply: ToTab): void {
    const asked = this.open.get(reply.id);
    if (asked?.ask.type !== "watch") {
      this.open.delete(reply.id);
    }
    asked?.onReply(reply);
    if (this.awaited?.delete(reply.id) && this.awaited.size === 0) {
      // An answer reaches the screen a task later, and may lead to more queries.
      setTimeout(() => requestAnimationFrame(() => setTimeout(() => this.reportIfDrawn())));
    }
  }

  private reportIfDrawn(): void {
    if (this.awaited?.size === 0) {
      this.awaited = undefined;
      this.send({ type: "drawn" });
    }
  }
}
