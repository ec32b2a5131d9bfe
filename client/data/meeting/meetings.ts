/** This tab's connections. They outlive the screen, so that a pupil can work while still connected. */
import { type Accessor, createEffect, createMemo, createRoot, createSignal, on, onCleanup } from "solid-js";
import { isStaff } from "../../../shared/access/access.ts";
import { SECOND } from "../../../shared/durations.ts";
import { noteActivity } from "../accounts/activity.ts";
import { activeAccount } from "../accounts/session.ts";
import { DataError } from "../data-error.ts";
import { ask, useWatch } from "../host/solid.ts";
import { readyValue } from "../screen-state.ts";
import { type MeetingState, meet, STOPPED, UNMET } from "./meeting.ts";
import type { Connection } from "./pairing.ts";
import { nudge } from "./pass-records.ts";
import { stayAwake } from "./stay-awake.ts";

/** News is gathered for this long, because each round costs a teacher's phone a letter for every pupil. */
const GATHER = SECOND;

export interface Meeting {
  state: Accessor<MeetingState>;
  /** Hangs up, or takes one that is over off the list. */
  stop(): void;
}

const [meetings, setMeetings] = createSignal<Meeting[]>([]);
const open = new Set<Connection>();

export { meetings };

function tellOfNews(): void {
  const news = useWatch("newsMark", () => undefined);
  let timer: ReturnType<typeof setTimeout> | undefined;
  const tell = (): void => {
    timer = undefined;
    open.forEach(nudge);
  };
  const mark = createMemo(() => readyValue(news()));
  createEffect(
    on(mark, (_, before) => {
      timer ??= before === undefined ? undefined : setTimeout(tell, GATHER);
    }),
  );
  onCleanup(() => clearTimeout(timer));
}

function stopAll(): void {
  for (const meeting of meetings()) {
    meeting.stop();
  }
  setMeetings([]);
}

createRoot(() => {
  const isLive = createMemo(() => meetings().some(({ state }) => !state().ending));
  const accountId = createMemo(() => activeAccount()?.personId);
  createEffect(on(accountId, stopAll, { defer: true }));
  createEffect(
    on(isLive, (live) => {
      if (live) {
        stayAwake();
        tellOfNews();
      }
    }),
  );
});

export function startMeeting(connecting: Promise<Connection>): void {
  const account = activeAccount();
  const [state, setState] = createSignal(UNMET);
  const remove = (): void => void setMeetings((all) => all.filter((other) => other !== meeting));
  const meeting: Meeting = {
    state,
    stop() {
      connecting.then((connection) => connection.close(STOPPED)).catch(() => undefined);
      remove();
    },
  };
  // A connection speaks for the person who made it, and never for the next to unlock the device.
  const call: typeof ask = (name, input) =>
    activeAccount()?.personId === account?.personId
      ? ask(name, input)
      : Promise.reject(new DataError(STOPPED, ""));
  setMeetings((all) => [meeting, ...all]);
  void meet(connecting, { call, isStaffHere: !!account && isStaff(account.access.role) }, (next) => {
    const before = state();
    if (next.peer && !before.peer) {
      meetings()
        .find((other) => other.state().peer?.id === next.peer?.id)
        ?.stop();
    }
    // Nobody touches a phone while a long lesson passes, and it must not lock itself half-way.
    if (next.incoming.done + next.outgoing.done > before.incoming.done + before.outgoing.done) {
      noteActivity();
    }
    void connecting.then(
      (connection) => (next.peer && !next.ending ? open.add(connection) : open.delete(connection)),
      () => undefined,
    );
    setState(next);
  });
}
