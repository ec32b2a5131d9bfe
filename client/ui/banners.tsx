import { useLocation } from "@solidjs/router";
import { type JSX, Show } from "solid-js";
import { applyUpdate, areOtherTabsOpen, hasUpdate, isOutdated, isSaving } from "../data/index.ts";
import { Button, LinkButton } from "./button.tsx";
import { Notice } from "./notice.tsx";
import { t } from "./text.ts";
import { useViewer } from "./viewer.ts";

/** News that matters on any screen. */
export function Banners(): JSX.Element {
  const { sync } = useViewer();
  const location = useLocation();
  return (
    <>
      <Show when={sync()?.obstacle === "signed-out" && location.pathname !== "/account"}>
        <Notice tone="error" action={<LinkButton href="/account">{t.signIn.submit}</LinkButton>}>
          {t.account.expired}
        </Notice>
      </Show>
      <Show when={sync()?.obstacle === "suspended"}>
        <Notice tone="error">{t.school.suspended}</Notice>
      </Show>
      <Show when={sync()?.progress}>
        {(progress) => (
          <Notice icon="download">
            <label>
              {t.sync.downloading(progress().done, progress().total)}
              <progress value={progress().done} max={progress().total} />
            </label>
          </Notice>
        )}
      </Show>
      <Show when={isOutdated() && location.pathname !== "/"}>
        <Notice icon="download">{t.common.updateNeeded}</Notice>
      </Show>
      {/* Offered only at home, where reloading interrupts nothing. */}
      <Show when={hasUpdate() && location.pathname === "/"}>
        <Notice
          icon="download"
          action={
            <Button disabled={isSaving()} onClick={applyUpdate}>
              {t.common.update}
            </Button>
          }
        >
          <span role="status">{areOtherTabsOpen() ? t.common.closeOtherTabs : t.common.updateReady}</span>
        </Notice>
      </Show>
    </>
  );
}
