import { Navigate } from "@solidjs/router";
import { type JSX, Show } from "solid-js";
import { callApi, readyValue, useWatch } from "../../data/index.ts";
import { Screen } from "../../ui/screen.tsx";
import { t } from "../../ui/text.ts";
import { ForGood } from "./for-good.tsx";

/** The server's answer makes the browser delete all that this site has stored. */
async function clearDevice(): Promise<void> {
  // Losing its service worker can reload the page first.
  history.replaceState(null, "", "/");
  await callApi("/api/clear-device", {});
  location.assign("/");
}

export default function OtherSpaceScreen(): JSX.Element {
  const state = useWatch("holdsOtherSpace", () => undefined);
  return (
    <Screen title={t.school.otherSpace.title}>
      {/* A link to this screen must not talk anybody else into clearing their work. */}
      <Show when={readyValue(state()) === false}>
        <Navigate href="/" />
      </Show>
      <p>{t.school.otherSpace.about}</p>
      <ForGood
        label={t.school.otherSpace.clear}
        warning={t.school.otherSpace.warning}
        confirmLabel={t.school.otherSpace.clearNow}
        onConfirm={clearDevice}
      />
    </Screen>
  );
}
