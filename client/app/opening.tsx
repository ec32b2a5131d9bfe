import type { JSX } from "solid-js";
import { isOutdated } from "../data/index.ts";
import { Preparing } from "../features/sign-in/preparing.tsx";
import { Brand } from "../ui/brand.tsx";
import { Button } from "../ui/button.tsx";
import { Notice } from "../ui/notice.tsx";
import { t } from "../ui/text.ts";

/** Shown to somebody who is signed in, until the replica is open. */
export function Opening(): JSX.Element {
  return (
    <main class="lone stack">
      <Brand />
      <Preparing />
    </main>
  );
}

export function Stopped(props: { text: string }): JSX.Element {
  return (
    <main class="lone stack">
      <Brand />
      <Notice tone="error">{props.text}</Notice>
      <Button icon="sync" onClick={() => (isOutdated() ? location.assign("/") : location.reload())}>
        {t.common.reload}
      </Button>
    </main>
  );
}
