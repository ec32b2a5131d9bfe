import type { Conditions } from "../conditions.ts";
import { asDataError, DataError } from "../data-error.ts";
import type { Device } from "../device.ts";
import { FIRST_COMMANDS, FIRST_QUERIES } from "../repositories/first.ts";
import type { Cancel } from "../timers.ts";
import type { Ask, ToLeader, ToTab } from "./messages.ts";
import { tabName } from "./names.ts";

interface Tab {
  channel: BroadcastChannel;
  watches: Map<number, Cancel>;
  conditions?: Conditions;
}

type Operation = (context: never, input: never) => unknown;
type Operations = Record<"QUERIES" | "COMMANDS", Partial<Record<string, Operation>>>;

const FIRST: Operations = { QUERIES: FIRST_QUERIES, COMMANDS: FIRST_COMMANDS };

/** The leader's side: answers every tab, its own included, from the one device. */
export class TabServer {
  private readonly device: Device;
  private readonly tabs = new Map<string, Tab>();
  private latest: Conditions = { online: true, visible: false };
  private readonly loadAll: () => Promise<Operations>;
  private startBackground: (() => Promise<void>) | undefined;

  constructor(device: Device, loadAll: () => Promise<Operations>, startBackground: () => Promise<void>) {
    this.device = device;
    this.loadAll = loadAll;
    this.startBackground = startBackground;
  }

  /** Sync and the other jobs share a thread with the first screen's queries, so they wait for this. */
  release(): void {
    const start = this.startBackground;
    this.startBackground = undefined;
    if (start) {
      this.reportConditions();
      void start();
    }
  }

  /** The next message must wait for this one. */
  async receive(tabId: string, message: ToLeader): Promise<void> {
    const tab = this.tabs.get(tabId) ?? this.admit(tabId);
    if (message.type === "conditions") {
      tab.conditions = message.conditions;
      this.latest = message.conditions;
      this.reportConditions();
    } else if (message.type === "drawn") {
      this.release();
    } else if (message.type === "unwatch") {
      tab.watches.get(message.id)?.();
      tab.watches.delete(message.id);
    } else {
      const kind = message.type === "run" ? "COMMANDS" : "QUERIES";
      const operation = FIRST[kind][message.name] ?? (await this.loadAll())[kind][message.name];
      // The tab may have closed meanwhile, and nothing would end its watch.
      if (this.tabs.has(tabId) || message.type !== "watch") {
        this.answer(tab, message, operation as Operation);
      }
    }
  }

  private answer(tab: Tab, ask: Ask, operation: Operation): void {
    const { id, accountId, input } = ask;
    const send = (reply: ToTab): void => tab.channel.postMessage(reply);
    const succeed = (result: unknown): void => send({ id, result });
    const fail = (error: unknown): void => {
      const { code, message } = asDataError(error);
      send({ id, failure: { code, detail: message } });
    };
    const bound = (context: unknown): unknown => operation(context as never, input as never);
    if (ask.type === "watch") {
      const emit = (emission: unknown): void =>
        emission instanceof DataError ? fail(emission) : succeed(emission);
      tab.watches.set(id, this.device.watch(accountId, bound, emit));
    } else {
      this.release();
      this.device[ask.type](accountId, bound).then(succeed, fail);
    }
  }

  private admit(tabId: string): Tab {
    const tab: Tab = { channel: new BroadcastChannel(tabName(tabId)), watches: new Map() };
    this.tabs.set(tabId, tab);
    // The tab holds this lock for as long as it lives, however it ends.
    void navigator.locks.request(tabName(tabId), () => {
      for (const stop of tab.watches.values()) {
        stop();
      }
      this.tabs.delete(tabId);
      this.reportConditions();
    });
    return tab;
  }

  private reportConditions(): void {
    const visible = [...this.tabs.values()].some(({ conditions }) => conditions?.visible);
    this.device.setConditions({ ...this.latest, visible }, { isOpening: !!this.startBackground });
  }
}
