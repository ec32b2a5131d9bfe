import { type Component, type JSX, lazy } from "solid-js";
import { Button } from "../../ui/button.tsx";
import { Blank } from "../../ui/notice.tsx";
import { t } from "../../ui/text.ts";

function NotDownloaded(): JSX.Element {
  return (
    <Blank icon="offline" title={t.common.notOnDevice} text={t.errors.byCode.offline}>
      <Button icon="sync" onClick={() => location.reload()}>
        {t.common.reload}
      </Button>
    </Blank>
  );
}

/** A screen that is downloaded on first use, which can fail. */
export function onlineScreen(load: () => Promise<{ default: () => JSX.Element }>): Component {
  return lazy(() => load().catch(() => ({ default: NotDownloaded })));
}
