import { For, type JSX, Show } from "solid-js";
import { useWatch } from "../../data/index.ts";
import type { ClassSummary } from "../../data/repositories/classes.ts";
import { LinkButton } from "../../ui/button.tsx";
import { Blank } from "../../ui/notice.tsx";
import { classPath } from "../../ui/paths.ts";
import { Row } from "../../ui/row.tsx";
import { Screen, Section } from "../../ui/screen.tsx";
import { StateView } from "../../ui/state-view.tsx";
import { t } from "../../ui/text.ts";
import { useViewer } from "../../ui/viewer.ts";
import { SetUpChecklist } from "../school/checklist.tsx";
import { useClosure } from "../school/closure.ts";

function isDone({ day }: ClassSummary): boolean {
  return !!day && day.pupils > 0 && day.marked === day.pupils;
}

function describe(summary: ClassSummary, isClosed: boolean): string {
  const { day, keeping } = summary;
  if (!day) {
    return keeping === "fetched" ? t.classes.notKept : t.common.loading;
  }
  if (day.pupils === 0) {
    return t.register.noPupils;
  }
  const untouched = isClosed ? t.classes.noSchoolToday : t.classes.registerNotTaken;
  const unfinished = day.marked > 0 ? t.classes.registerPartly(day.marked) : untouched;
  return `${t.classes.pupils(day.pupils)}${t.common.separator}${isDone(summary) ? t.classes.registerDone : unfinished}`;
}

export default function ClassesScreen(): JSX.Element {
  const { isAdmin, today, school, schoolName } = useViewer();
  const classes = useWatch("classList", () => ({ date: today() }));
  const closure = useClosure(today);
  const AddClass = (props: { tone?: "primary" }): JSX.Element => (
    <Show when={isAdmin()}>
      <LinkButton href="/new-class" icon="plus" tone={props.tone}>
        {t.classes.add}
      </LinkButton>
    </Show>
  );
  return (
    <Screen title={schoolName() || t.common.product}>
      <StateView
        state={classes()}
        empty={
          <Blank
            icon="book"
            title={t.classes.none}
            text={isAdmin() ? t.classes.noneForAdmin : t.classes.noneForTeacher}
          >
            <AddClass tone="primary" />
          </Blank>
        }
      >
        {(list) => (
          <Section title={t.classes.title}>
            <ul class="list">
              <For each={list()}>
                {(summary) => (
                  <Row
                    href={classPath(summary.id)}
                    icon={isDone(summary) ? "check" : "book"}
                    title={summary.title}
                    detail={describe(summary, !!closure())}
                  />
                )}
              </For>
            </ul>
            <AddClass />
          </Section>
        )}
      </StateView>
      <Show when={isAdmin() && school().showsChecklist}>
        <SetUpChecklist />
      </Show>
    </Screen>
  );
}
