import { createSignal, type JSX, Show } from "solid-js";
import { SECOND } from "../../shared/durations.ts";
import { Button, IconButton } from "./button.tsx";
import { explain } from "./explain.ts";
import { t } from "./text.ts";

interface Toast {
  text: string;
  isError?: boolean;
  undo?: () => Promise<unknown>;
}

const [current, setCurrent] = createSignal<Toast>();
let timer: ReturnType<typeof setTimeout> | undefined;

/** An error stays until it is closed. An offer to undo stays long enough for a slow reader, or while it has the focus. */
export function toast(next: Toast | undefined): void {
  clearTimeout(timer);
  setCurrent(next);
  if (next && !next.isError) {
    timer = setTimeout(() => setCurrent(undefined), (next.undo ? 12 : 4) * SECOND);
  }
}

/** For an action with no form of its own to show its failure in. */
export function reportFailure(action: Promise<unknown>): void {
  action.catch((error: unknown) => toast({ text: explain(error), isError: true }));
}

export function Toasts(): JSX.Element {
  function undo(act: () => Promise<unknown>): void {
    toast(undefined);
    reportFailure(act());
  }
  return (
    <div
      class="toasts"
      aria-live="polite"
      onFocusIn={() => clearTimeout(timer)}
      onFocusOut={() => toast(current())}
    >
      <Show when={current()} keyed>
        {(shown) => (
          <div class="toast" classList={{ error: shown.isError }} role={shown.isError ? "alert" : undefined}>
            <span class="grow">{shown.text}</span>
            <Show when={shown.undo} keyed>
              {(act) => (
                <Button tone="quiet" icon="undo" onClick={() => undo(act)}>
                  {t.common.undo}
                </Button>
              )}
            </Show>
            <IconButton icon="cross" label={t.common.close} onClick={() => toast(undefined)} />
          </div>
        )}
      </Show>
    </div>
  );
}
