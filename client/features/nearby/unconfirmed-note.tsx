import { type JSX, Show } from "solid-js";
import { readyValue, useWatch } from "../../data/index.ts";
import { t } from "../../ui/text.ts";

export function UnconfirmedNote(): JSX.Element {
  const state = useWatch("nearbyStatus", () => undefined);
  return (
    <Show when={readyValue(state())?.provisional}>
      <p class="hint">{t.nearby.unconfirmed}</p>
    </Show>
  );
}
