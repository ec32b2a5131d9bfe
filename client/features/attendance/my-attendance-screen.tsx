import { For, type JSX, Show } from "solid-js";
import { readyValue, useWatch } from "../../data/index.ts";
import type { Relative } from "../../data/school/guardians.ts";
import { Blank } from "../../ui/notice.tsx";
import { Screen, Section } from "../../ui/screen.tsx";
import { StateView } from "../../ui/state-view.tsx";
import { t } from "../../ui/text.ts";
import { useViewer } from "../../ui/viewer.ts";
import { hasLeft } from "../members/dates.ts";
import { AttendanceRecord } from "./attendance-record.tsx";

/** With several children, the second must not be sixty marks down the page. */
const MARKS_FOR_EACH_OF_SEVERAL = 10;

function Child(props: { child: Relative; days: number | undefined }): JSX.Element {
  const { today } = useViewer();
  const person = useWatch("person", () => ({ id: props.child.id }));
  const classes = (): string[] =>
    readyValue(person())
      ?.places.filter((place) => !hasLeft(place, today()))
      .map(({ title }) => title) ?? [];
  return (
    <Section title={props.child.name}>
      <p class="hint" dir="auto">
        {classes().join(t.common.separator) || t.people.noClass}
      </p>
      <AttendanceRecord personId={props.child.id} days={props.days} />
    </Section>
  );
}

function Children(): JSX.Element {
  const { access } = useViewer();
  const state = useWatch("relatives", () => ({ id: access().personId, side: "guardianId" as const }));
  return (
    <StateView
      state={state()}
      empty={<Blank icon="people" title={t.register.noChildren} text={t.register.noChildrenHelp} />}
    >
      {(children) => (
        <For each={children()}>
          {(child) => (
            <Child child={child} days={children().length > 1 ? MARKS_FOR_EACH_OF_SEVERAL : undefined} />
          )}
        </For>
      )}
    </StateView>
  );
}

export default function MyAttendanceScreen(): JSX.Element {
  const { access } = useViewer();
  const isGuardian = (): boolean => access().role === "guardian";
  return (
    <Screen title={isGuardian() ? t.register.myChildren : t.register.myAttendance}>
      <Show when={isGuardian()} fallback={<AttendanceRecord personId={access().personId} />}>
        <Children />
      </Show>
    </Screen>
  );
}
