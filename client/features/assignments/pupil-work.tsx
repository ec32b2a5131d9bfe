import { createSignal, For, type JSX, Show } from "solid-js";
import { isStaff } from "../../../shared/access/access.ts";
import type { PupilResult } from "../../data/assignments/gradebook.ts";
import type { Attempt, Part, WorkDetails } from "../../data/assignments/repository.ts";
import { useWatch } from "../../data/index.ts";
import { Button } from "../../ui/button.tsx";
import { formatMoment } from "../../ui/format.ts";
import { NotFound } from "../../ui/not-found.tsx";
import { Blank, Notice } from "../../ui/notice.tsx";
import { Screen, Section } from "../../ui/screen.tsx";
import { StateView } from "../../ui/state-view.tsx";
import { t } from "../../ui/text.ts";
import { useViewer } from "../../ui/viewer.ts";
import { useParameter } from "../library/paths.ts";
import { WorkList } from "./due-work.tsx";
import { HandInForm } from "./hand-in-form.tsx";
import { MarkForm } from "./mark-form.tsx";
import { workPath } from "./paths.ts";
import { Photo } from "./photo.tsx";
import { StandingTag } from "./standing.tsx";
import { Brief, WorkFrame } from "./work-frame.tsx";

export function MyWorkScreen(): JSX.Element {
  const state = useWatch("pupilWork", () => ({}));
  return (
    <Screen title={t.assignments.work} back="/">
      <StateView state={state()} empty={<Blank icon="note" title={t.assignments.none} />}>
        {(list) => <WorkList list={list()} />}
      </StateView>
    </Screen>
  );
}

function Written(props: { text: string | null }): JSX.Element {
  return (
    <Show when={props.text}>
      <p class="card written" dir="auto">
        {props.text}
      </p>
    </Show>
  );
}

function Attempts(props: { part: Part; attempts: Attempt[] }): JSX.Element {
  return (
    <For each={props.attempts}>
      {(attempt) => (
        <Section title={t.assignments.handedInAt(formatMoment(attempt.lastModified))}>
          <Written text={attempt.text} />
          <For each={attempt.photos}>{(id) => <Photo name={{ ...props.part, id }} />}</For>
        </Section>
      )}
    </For>
  );
}

function OnePupil(props: { work: WorkDetails; result: PupilResult }): JSX.Element {
  const { access, today } = useViewer();
  const part = { assignmentId: props.work.id, personId: props.result.id };
  const isOwn = part.personId === access().personId;
  const marks = isStaff(access().role) && !isOwn;
  const [isChanging, setChanging] = createSignal(false);
  const mayHandIn = (): boolean => isOwn && props.work.lessonIds.length === 0;
  const isOpen = (): boolean => ["not-done", "returned"].includes(props.result.standing);
  return (
    <>
      {!isOwn && <h2 dir="auto">{props.result.name}</h2>}
      <Brief work={props.work} finishedIds={props.result.finishedLessonIds}>
        {/* A pupil who still has time is not greeted with a red cross. */}
        <Show when={!isOwn || props.result.standing !== "not-done" || props.work.dueDate < today()}>
          <StandingTag result={props.result} outOf={props.work.outOf} />
        </Show>
      </Brief>
      {props.result.standing === "not-synced" && (
        <Notice icon="offline">{t.assignments.notSyncedHelp}</Notice>
      )}
      <Show when={!marks && props.result.comment}>
        <Section title={t.assignments.fromTeacher}>
          <Written text={props.result.comment} />
        </Section>
      </Show>
      <Show when={mayHandIn() && (isOpen() || isChanging())}>
        <HandInForm
          part={part}
          from={isChanging() ? props.work.attempts[0] : undefined}
          onDone={() => setChanging(false)}
        />
      </Show>
      <Show when={!isChanging()}>
        <Attempts part={part} attempts={props.work.attempts.slice(0, 1)} />
        <Show when={mayHandIn() && props.result.standing === "to-mark"}>
          <Button icon="pencil" onClick={() => setChanging(true)}>
            {t.assignments.change}
          </Button>
        </Show>
      </Show>
      <Show when={marks}>
        <MarkForm work={props.work} result={props.result} />
      </Show>
      <Attempts part={part} attempts={props.work.attempts.slice(1)} />
    </>
  );
}

/** One pupil's part in an assignment: to do for them, to read for a guardian, to mark for staff. */
export function PupilWorkScreen(): JSX.Element {
  const { access } = useViewer();
  const personId = useParameter("id");
  return (
    // Keyed, so that nothing typed for one pupil is left in the form of the next.
    <Show when={personId() ?? access().personId} keyed>
      {(id) => (
        <WorkFrame personId={id} back={(work) => (isStaff(access().role) ? workPath(work.id) : "/")}>
          {(work) => (
            <Show when={work().results[0]} fallback={<NotFound />}>
              {(result) => <OnePupil work={work()} result={result()} />}
            </Show>
          )}
        </WorkFrame>
      )}
    </Show>
  );
}
