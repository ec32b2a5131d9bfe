import { Navigate } from "@solidjs/router";
import { createSignal, type JSX, Show } from "solid-js";
import { callApi, readyValue, useWatch } from "../../data/index.ts";
import { Button } from "../../ui/button.tsx";
import { Notice } from "../../ui/notice.tsx";
import { Screen } from "../../ui/screen.tsx";
import { t } from "../../ui/text.ts";
import { reportFailure } from "../../ui/toast.tsx";

/** The server's answer makes the browser delete all that this site has stored. */
async function clearDevice(): Promise<void> {
  // Losing its service worker can reload the page first.
  history.replaceState(null, "", "/");
  await callApi("/api/clear-device", {});
  location.assign("/");
}

export default function OtherSpaceScreen(): JSX.Element {
  const [asking, setAsking] = createSignal(false);
  const state = useWatch("holdsOtherSpace", () => undefined);
  return (
    <Screen title={t.school.otherSpace.title}>
      {/* A link to this screen must not talk anybody else into clearing their work. */}
      <Show when={readyValue(state()) === false}>
        <Navigate href="/" />
      </Show>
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
