import type { Conditions } from "../conditions.ts";
import { asDataError, DataError } from "../data-error.ts";
import type { Device } from "../device.ts";
import { COMMANDS, QUERIES } from "../repositories/index.ts";
import type { Cancel } from "../timers.ts";
import type { Ask, ToLeader, ToTab } from "./messages.ts";
import { tabName } from "./names.ts";

interface Tab {
  channel: BroadcastChannel;
  watches: Map<number, Cancel>;
  conditions?: Conditions;
}

type Operation = (context: never, input: unknown) => unknown;

/** The leader's side: answers every tab, its own included, from the one device. */
export class TabServer {
  private readonly device: Device;
  private readonly tabs = new Map<string, Tab>();
  private latest: Conditions = { online: true, visible: false };

  private startBackground: (() => void) | undefined;

  constructor(device: Device, startBackground: () => void) {
    this.device = device;
    this.startBackground = startBackground;
  }

  /** Sync and the other jobs share a thread with the first screen's queries, so they wait for this. */
  release(): void {
    const start = this.startBackground;
    this.startBackground = undefined;
    if (start) {
      this.reportConditions();
      start();
    }
  }

  receive(tabId: string, message: ToLeader): void {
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
      this.answer(tab, message);
    }
  }

  private answer(tab: Tab, ask: Ask): void {
    const { id, accountId, input } = ask;
    const send = (reply: ToTab): void => tab.channel.postMessage(reply);
    const succeed = (result: unknown): void => send({ id, result });
    const fail = (error: unknown): void => {
      const { code, message } = asDataError(error);
      send({ id, failure: { code, detail: message } });
    };
    const operation = (ask.type === "run" ? COMMANDS[ask.name] : QUERIES[ask.name]) as Operation;
    const bound = (context: unknown): unknown => operation(context as never, input);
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
