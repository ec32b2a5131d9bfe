import type { JSX } from "solid-js";
import { Brand } from "./brand.tsx";
import { LanguagePicker } from "./language-picker.tsx";

/** The top of a page outside the signed-in app. The picker comes first, for whoever cannot read the rest. */
export function Masthead(): JSX.Element {
  return (
    <div class="masthead">
      <Brand />
      <LanguagePicker isBrief />
    </div>
  );
}
