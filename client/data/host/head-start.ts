/** A script of its own, first in the stored page, so that the replica opens while the app's modules load. */
import { type HeadStart, standForLeader } from "./leadership.ts";

/** Set by the build. */
declare const FILES: { entry: string; worker: string };

const headStart: HeadStart = { life: new AbortController() };
const name = new URL(FILES.entry, location.href).href;

Object.assign(globalThis, { headStart });
void standForLeader(
  () => new Worker(FILES.worker, { type: "module", name }),
  headStart.life.signal,
  () => headStart.onUnloadable?.(),
);
