import { type Accessor, createSignal, For, type JSX, Show } from "solid-js";
import type { Work } from "../../data/assignments/gradebook.ts";
import { useWatch } from "../../data/index.ts";
import { Button, LinkButton } from "../../ui/button.tsx";
import { formatDay } from "../../ui/format.ts";
import { Blank } from "../../ui/notice.tsx";
import { classPath, useId } from "../../ui/paths.ts";
import { Row } from "../../ui/row.tsx";
import { Screen } from "../../ui/screen.tsx";
import { StateView } from "../../ui/state-view.tsx";
import { t } from "../../ui/text.ts";
import { ClassFrame } from "../classes/class-frame.tsx";
import { withQuery } from "../library/paths.ts";
import { UnconfirmedNote } from "../nearby/unconfirmed-note.tsx";
import { workPath } from "./paths.ts";
import { Results } from "./results.tsx";
import { isFinished } from "./standing.tsx";

const PAGE = 15;

/** The class's newest work, and a way to reach the rest. */
function NewestWork(props: {
  children: (book: Accessor<{ work: Work[]; asOf: number | null }>) => JSX.Element;
}): JSX.Element {
  const classId = useId();
  const [limit, setLimit] = createSignal(PAGE);
  const state = useWatch("gradebook", () => ({ classId: classId(), limit: limit() }), {
    isEmpty: ({ work }) => work.length === 0,
    keepPrevious: true,
  });
  return (
    <StateView
      state={state()}
      empty={<Blank icon="pencil" title={t.assignments.none} text={t.assignments.noneForStaff} />}
    >
      {(book) => (
        <>
          {props.children(book)}
          <Show when={book().hasMore}>
            <Button onClick={() => setLimit(limit() + PAGE)}>{t.assignments.earlier}</Button>
          </Show>
        </>
      )}
    </StateView>
  );
}

function summaryOf({ dueDate, results }: Work): string {
  const toMark = results.filter(({ standing }) => standing === "to-mark").length;
  return [
    t.assignments.due(formatDay(dueDate)),
    t.assignments.progress(results.filter(isFinished).length, results.length),
    ...(toMark > 0 ? [t.assignments.toMark(toMark)] : []),
  ].join(t.common.separator);
}

export function ClassWorkScreen(): JSX.Element {
  const classId = useId();
  return (
    <ClassFrame>
      {() => (
        <>
          <div class="work-actions">
            <LinkButton href={withQuery("/new-work", { class: classId() })} icon="plus" tone="primary">
              {t.assignments.set}
            </LinkButton>
            <LinkButton href={classPath(classId(), "/gradebook")} icon="chart">
              {t.assignments.gradebook}
            </LinkButton>
          </div>
          <NewestWork>
            {(book) => (
              <ul class="list">
                <For each={book().work}>
                  {(work) => (
                    <Row
                      href={workPath(work.id)}
                      icon={work.lessonIds.length > 0 ? "play" : "note"}
                      title={work.title}
                      detail={summaryOf(work)}
                    />
                  )}
                </For>
              </ul>
            )}
          </NewestWork>
        </>
      )}
    </ClassFrame>
  );
}

export function GradebookScreen(): JSX.Element {
  const classId = useId();
  return (
    <Screen title={t.assignments.gradebook} back={classPath(classId(), "/work")}>
      <NewestWork>{(book) => <Results work={book().work} asOf={book().asOf} />}</NewestWork>
      <UnconfirmedNote />
    </Screen>
  );
}
