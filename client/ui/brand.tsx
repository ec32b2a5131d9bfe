import type { JSX } from "solid-js";
import { t } from "./text.ts";

export function Brand(): JSX.Element {
  return (
    <p class="brand">
      <img src="/icon.svg" alt="" width="40" height="40" loading="lazy" />
      {t.common.product}
    </p>
  );
}
