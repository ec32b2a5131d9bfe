import { isStaff } from "../../../shared/access/access.ts";
import { DataError } from "../data-error.ts";
import { nearbyQueries, type Peer } from "../nearby/repository.ts";
import { findKept } from "../playing/keeping.ts";
import { getState } from "../replica/state.ts";
import type { CommandContext, QueryContext } from "../repositories/context.ts";
import { assignedLessons } from "./assigned.ts";
import { type FileSpan, MODELS, parse } from "./models.ts";
import {
  holdingsOf,
  noteHoldings,
  offersFor,
  ownClassIds,
  readSpans,
  wholeEdition,
} from "./offer-lessons.ts";
import { openBundle, openingProgress } from "./open-bundle.ts";
import type { LessonProgress } from "./pass-lessons.ts";
import { finishLessons, type Plan, planLessons, storeSpans } from "./take-lessons.ts";
import { writeBundle } from "./write-bundle.ts";

export interface LackedLesson {
  id: string;
  title: string;
  size: number;
  isComing: boolean;
}

export const meetingQueries = {
  /** The lessons that a teacher has set and cannot pass on, because she does not have them herself. */
  lackedLessons(context: QueryContext): LackedLesson[] {
    const classIds = isStaff(context.access.role) ? ownClassIds(context) : [];
    return assignedLessons(context, { classIds })
      .filter((lesson) => !wholeEdition(context, lesson))
      .map(({ id, title, version }) => ({
        id,
        title,
        size: version.size,
        isComing: !!findKept(context, id),
      }));
  },

  /** Differs whenever there may be something new for a peer. */
  newsMark(context: QueryContext): string {
    const { peers, carrying } = nearbyQueries.nearbyStatus(context);
    const answers = peers.map((peer) => peer.answers);
    return [getState(context.store.replica, "stored"), carrying.changes, answers, holdingsOf(context)].join();
  },

  openingProgress,
};

export const meetingCommands = {
  lessonHoldings: holdingsOf,

  async answerLessonRequest(
    context: CommandContext,
    input: { peer: Peer; request: Uint8Array },
  ): Promise<{ reply: Uint8Array | Blob; progress: Partial<LessonProgress> }> {
    const request = parse(MODELS.request, input.request);
    if (!isStaff(context.access.role) || (input.peer.isOutdated && "spans" in request)) {
      throw new DataError("nearby-altered", "This device has offered no lessons");
    }
    if ("spans" in request) {
      const { spans, ...progress } = request;
      return { reply: await readSpans(context, spans), progress };
    }
    const { holds, skip, lessons, problem } = request;
    noteHoldings(context, input.peer.id, holds);
    const offers = offersFor(context, input.peer, skip);
    return {
      reply: new TextEncoder().encode(JSON.stringify(offers)),
      progress: { isBusy: offers.lessons.length > 0, lacking: offers.lacking, lessons, problem },
    };
  },

  async planLessons(
    context: CommandContext,
    input: { peer: Peer; offers: Uint8Array },
  ): Promise<Plan & { offered: string[]; lacking: string[] }> {
    const offers = parse(MODELS.offers, input.offers);
    const offered = offers.lessons.map(({ sitemap }) => sitemap);
    return { ...(await planLessons(context, input.peer, offers)), offered, lacking: offers.lacking };
  },

  storeLessonSpans(context: CommandContext, input: { spans: FileSpan[]; bytes: Uint8Array }): Promise<void> {
    return storeSpans(context, input.spans, input.bytes);
  },

  finishLessons,
  writeBundle,
  openBundle,
};
