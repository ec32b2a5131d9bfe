import { For, type JSX, Show } from "solid-js";
import { isUpToDate, meetings, STOPPED } from "../../data/meeting/for-screens.ts";
import type { MeetingState } from "../../data/meeting/meeting.ts";
import type { Meeting } from "../../data/meeting/meetings.ts";
import { IconButton } from "../../ui/button.tsx";
import { explainCode } from "../../ui/explain.ts";
import { formatBytes } from "../../ui/format.ts";
import { Icon } from "../../ui/icon.tsx";
import { t } from "../../ui/text.ts";
import "./nearby.css";

/** These read the same at both ends. */
const PARTINGS = [STOPPED, "nearby-dropped"];

function explainAt(isTheirs: boolean, code: string): string {
  const cause = explainCode(code, code);
  return isTheirs && !PARTINGS.includes(code) ? t.nearby.onTheirs(cause) : cause;
}

/** What went wrong, if anything did. A connection that ends with nothing left to pass is no trouble. */
function troubleOf(state: MeetingState): string | undefined {
  const { ending, incoming, outgoing } = state;
  if (ending && !(isUpToDate(state) && PARTINGS.includes(ending.code))) {
    return explainAt(ending.isTheirs, ending.code);
  }
  if (state.peer?.isOutdated) {
    return t.nearby.outdated;
  }
  const lacking = [...incoming.lacking, ...outgoing.lacking].join(", ");
  const problem = incoming.problem ?? outgoing.problem;
  return problem
    ? explainAt(!incoming.problem, problem)
    : (lacking && t.nearby.lacking(lacking)) || undefined;
}

function stageOf(state: MeetingState, isPassingLessons: boolean): string | undefined {
  const text = t.nearby.wifi;
  if (isUpToDate(state)) {
    return state.ending ? text.finished : text.upToDate;
  }
  if (!state.ending) {
    return isPassingLessons ? text.passingLessons : state.peer ? text.passing : text.connecting;
  }
}

function MeetingLine(props: { meeting: Meeting }): JSX.Element {
  const text = t.nearby.wifi;
  const { state, stop } = props.meeting;
  const name = (): string => state().peer?.name ?? "";
  const lessons = (): number => state().incoming.lessons + state().outgoing.lessons;
  const bytes = (): { done: number; total: number } | undefined =>
    [state().incoming, state().outgoing].find(({ isBusy, total }) => isBusy && total > 0);
  return (
    <li class="line meeting" classList={{ trouble: !!troubleOf(state()) }}>
      <Icon name={troubleOf(state()) ? "alert" : isUpToDate(state()) ? "check" : "sync"} />
      <div class="grow">
        <strong>
          <bdi>{name()}</bdi>
        </strong>
        <div role="status">
          <p>{stageOf(state(), !!bytes())}</p>
          <p class="cause">{troubleOf(state())}</p>
        </div>
        <Show when={bytes()}>
          {(each) => (
            <>
              <progress value={each().done} max={each().total} aria-label={text.passingLessons} />
              <span class="hint">
                {t.playing.downloaded(formatBytes(each().done), formatBytes(each().total))}
              </span>
            </>
          )}
        </Show>
        <Show when={state().peer}>
          <span class="hint">
            {text.counts(state().sent, state().received)}
            {lessons() > 0 && t.common.separator + t.nearby.lessonsPassed(lessons())}
          </span>
        </Show>
      </div>
      <IconButton icon="cross" label={state().ending ? t.common.close : text.stop(name())} onClick={stop} />
    </li>
  );
}

export function MeetingList(): JSX.Element {
  return (
    <Show when={meetings().length > 0}>
      <ul class="list">
        <For each={meetings()}>{(meeting) => <MeetingLine meeting={meeting} />}</For>
      </ul>
    </Show>
  );
}
