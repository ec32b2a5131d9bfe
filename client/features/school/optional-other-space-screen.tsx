import { createSignal, type JSX, Show } from "solid-js";
import { callApi } from "../../data/index.ts";
import { Button } from "../../ui/button.tsx";
import { Notice } from "../../ui/notice.tsx";
import { Screen } from "../../ui/screen.tsx";
import { t } from "../../ui/text.ts";
import { reportFailure } from "../../ui/toast.tsx";

/** The server's answer makes the browser delete all that this site has stored. */
async function clearDevice(): Promise<void> {
  await callApi("/api/clear-device", {});
  location.assign("/");
}

export default function OtherSpaceScreen(): JSX.Element {
  const [asking, setAsking] = createSignal(false);
  return (
    <Screen title={t.school.otherSpace.title}>
      <p>{t.school.otherSpace.about}</p>
      <Button icon={asking() ? "undo" : "trash"} onClick={() => setAsking(!asking())}>
        {asking() ? t.school.cancel : t.school.otherSpace.clear}
      </Button>
      <Show when={asking()}>
        <Notice tone="error">{t.school.otherSpace.warning}</Notice>
        <Button tone="danger" icon="trash" onClick={() => reportFailure(clearDevice())}>
          {t.school.otherSpace.clearNow}
        </Button>
      </Show>
    </Screen>
  );
}
