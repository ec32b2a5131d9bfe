/** All that passes over one connection, from the greeting to the goodbye. */
import { isStaff } from "../../../shared/access/access.ts";
import { SerialQueue } from "../../../shared/serial-queue.ts";
import { asDataError } from "../data-error.ts";
import type { ask } from "../host/solid.ts";
import type { Peer } from "../nearby/repository.ts";
import { Goodbye } from "./line.ts";
import type { Connection } from "./pairing.ts";
import { type LessonProgress, lessonFetcher, serveLessons } from "./pass-lessons.ts";
import { greet, passRecords } from "./pass-records.ts";

export const STOPPED = "nearby-stopped";

export interface MeetingState {
  /** Known once its certificate has been checked. */
  peer?: Peer;
  sent: number;
  received: number;
  /** Whether letters are still passing. */
  isWriting: boolean;
  incoming: LessonProgress;
  outgoing: LessonProgress;
  /** Why the connection is over, and whether it was the other device that said so. */
  ending?: { code: string; isTheirs: boolean };
}

const NO_LESSONS: LessonProgress = { isBusy: false, done: 0, total: 0, lessons: 0, lacking: [] };
export const UNMET: MeetingState = {
  sent: 0,
  received: 0,
  isWriting: true,
  incoming: NO_LESSONS,
  outgoing: NO_LESSONS,
};

export function isUpToDate({ isWriting, incoming, outgoing }: MeetingState): boolean {
  return !isWriting && !incoming.isBusy && !outgoing.isBusy;
}

/** Resolves when the connection is over. Lessons pass beside letters, so a long video holds no work up. */
export async function meet(
  connecting: Promise<Connection>,
  { call, isStaffHere }: { call: typeof ask; isStaffHere: boolean },
  show: (state: MeetingState) => void,
): Promise<void> {
  let state = UNMET;
  const update = (changes: Partial<MeetingState>): void => {
    state = { ...state, ...changes };
    show(state);
  };
  const reportOn = (way: "incoming" | "outgoing") => (progress: Partial<LessonProgress>) =>
    update({ [way]: { ...state[way], ...progress } });
  let connection: Connection | undefined;
  try {
    connection = await connecting;
    const open = connection;
    const peer = await greet(open, call);
    const hasLessons = isStaff(peer.role);
    update({
      peer,
      incoming: { ...NO_LESSONS, isBusy: hasLessons },
      outgoing: { ...NO_LESSONS, isBusy: isStaffHere },
    });
    const fetchLessons = lessonFetcher({ line: open.asking, peer, call, report: reportOn("incoming") });
    const fetches = new SerialQueue();
    await new Promise((_, fail) => {
      passRecords(open, peer, call, {
        passed: ({ sent, received }) =>
          sent + received > 0 &&
          update({ isWriting: true, sent: state.sent + sent, received: state.received + received }),
        quiet() {
          update({ isWriting: false });
          // Only now has this device the records of the lessons that it may be offered.
          if (hasLessons && fetches.length < 2) {
            fetches.run(fetchLessons).catch(fail);
          }
        },
      }).catch(fail);
      serveLessons({ line: open.serving, peer, call, report: reportOn("outgoing") }).catch(fail);
    });
  } catch (error) {
    const { code } = asDataError(error);
    connection?.close(code);
    update({ ending: { code, isTheirs: error instanceof Goodbye } });
  }
}
