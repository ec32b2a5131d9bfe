import { createEffect, createSignal, type JSX, onCleanup } from "solid-js";
import { isDeviceFull, isSaving } from "../data/index.ts";
import { Icon, type IconName } from "./icon.tsx";
import { t } from "./text.ts";
import { useViewer } from "./viewer.ts";

/** A save takes a few milliseconds. Only one that is held up is worth a word. */
const SLOW_SAVE = 200;

interface Reading {
  text: string;
  icon: IconName;
  tone?: "waiting" | "trouble";
}

/** The one quiet word on whether work is safe. It leads to the Sync screen. */
export function SyncIndicator(): JSX.Element {
  const { sync } = useViewer();
  const [isSlow, setSlow] = createSignal(false);
  createEffect(() => {
    const timer = isSaving() ? setTimeout(() => setSlow(true), SLOW_SAVE) : undefined;
    onCleanup(() => {
      clearTimeout(timer);
      setSlow(false);
    });
  });

  function reading(): Reading {
    const status = sync();
    if (isDeviceFull()) {
      return { text: t.sync.deviceFull, icon: "alert", tone: "trouble" };
    }
    // A screen may already show the change, so "All saved" must not outlast the tap (D3).
    if (!status || isSlow() || (isSaving() && status.waiting === 0)) {
      return { text: t.sync.working, icon: "sync" };
    }
    if (status.attention > 0 || status.obstacle === "signed-out") {
      return { text: t.sync.needsAttention, icon: "alert", tone: "trouble" };
    }
    if (status.waiting > 0) {
      return { text: t.sync.changesWaiting(status.waiting), icon: "clock", tone: "waiting" };
    }
    return { text: t.sync.allSaved, icon: status.obstacle ? "offline" : "saved" };
  }

  return (
    <a class={`indicator ${reading().tone ?? ""}`} href="/sync">
      <Icon name={reading().icon} />
      <span role="status">{reading().text}</span>
    </a>
  );
}
