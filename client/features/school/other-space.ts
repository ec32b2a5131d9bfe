import { useNavigate } from "@solidjs/router";
import { createEffect, createMemo } from "solid-js";
import { readyValue, useWatch } from "../../data/index.ts";

/** Nothing syncs on a device that holds a former school's data, so it is told why. */
export function watchForOtherSpace(): void {
  const navigate = useNavigate();
  const state = useWatch("holdsOtherSpace", () => undefined);
  const isDue = createMemo(() => readyValue(state()));
  createEffect(() => isDue() && navigate("/other-space"));
}
