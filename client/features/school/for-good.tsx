import { createSignal, type JSX, Show } from "solid-js";
import { Button } from "../../ui/button.tsx";
import { Notice } from "../../ui/notice.tsx";
import { t } from "../../ui/text.ts";
import { reportFailure } from "../../ui/toast.tsx";

/** A deletion that cannot be undone, so it asks first. */
export function ForGood(props: {
  label: string;
  warning: string;
  confirmLabel: string;
  onConfirm: () => Promise<void>;
}): JSX.Element {
  const [asking, setAsking] = createSignal(false);
  const confirm = (): void => reportFailure(props.onConfirm().then(() => setAsking(false)));
  return (
    <>
      <Button icon={asking() ? "undo" : "trash"} onClick={() => setAsking(!asking())}>
        {asking() ? t.school.cancel : props.label}
      </Button>
      <Show when={asking()}>
        <Notice tone="error">{props.warning}</Notice>
        <Button tone="danger" icon="trash" onClick={confirm}>
          {props.confirmLabel}
        </Button>
      </Show>
    </>
  );
}
