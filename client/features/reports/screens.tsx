import { For, type JSX, Show } from "solid-js";
import { isStaff } from "../../../shared/access/access.ts";
import { daysOf } from "../../../shared/reports/periods.ts";
import { fullName } from "../../../shared/text/names.ts";
import { lastShown, readyValue, run, useWatch, watchAhead } from "../../data/index.ts";
import { IconButton } from "../../ui/button.tsx";
import { NotFound } from "../../ui/not-found.tsx";
import { personPath, useId } from "../../ui/paths.ts";
import { Row } from "../../ui/row.tsx";
import { Screen, Section } from "../../ui/screen.tsx";
import { StateView } from "../../ui/state-view.tsx";
import { t } from "../../ui/text.ts";
import { reportFailure, toast } from "../../ui/toast.tsx";
import { useViewer } from "../../ui/viewer.ts";
import { PupilResults } from "../assignments/pupil-results.tsx";
import { ClassFrame } from "../classes/class-frame.tsx";
import { Builder, PeriodFields } from "./builder.tsx";
import { createChoices } from "./choices.ts";
import { formatAs, formatDays, formatFigure } from "./labels.ts";
import { PrintButton, Result } from "./result.tsx";
import "./reports.css";

async function remove(id: string): Promise<void> {
  await run("saveReport", { id, deleted: true });
  toast({ text: t.reports.removed, undo: () => run("saveReport", { id, deleted: false }) });
}

export function ReportsScreen(): JSX.Element {
  const saved = useWatch("savedReports", () => undefined);
  return (
    <Screen title={t.reports.title} back="/more">
      <Show when={readyValue(saved())}>
        <details class="unprinted">
          <summary>{t.reports.saved}</summary>
          <ul class="list">
            <For each={readyValue(saved())}>
              {(report) => (
                <Row
                  href={`/reports?${report.choices}`}
                  icon="note"
                  title={report.title}
                  action={
                    <IconButton
                      icon="trash"
                      label={t.reports.remove(report.title)}
                      onClick={() => reportFailure(remove(report.id))}
                    />
                  }
                />
              )}
            </For>
          </ul>
        </details>
      </Show>
      <Builder />
    </Screen>
  );
}

/** Works out the report that a class's tab opens on, and makes the formats that it is written with. */
export function prepareClassReport(classId: string): void {
  const [me, calendar] = [lastShown("me", undefined), lastShown("calendar", undefined)];
  const days = me && calendar && (daysOf("term", calendar, me.today) ?? daysOf("month", calendar, me.today));
  if (days) {
    watchAhead("report", { report: "attendance", ...days, by: ["week"], classId });
    formatDays(days);
    formatAs("day", days.from);
    formatFigure("attendance", 0);
    formatFigure("pupils", 0);
  }
}

export function ClassReportsScreen(): JSX.Element {
  const classId = useId();
  return <ClassFrame>{() => <Builder classId={classId} />}</ClassFrame>;
}

export function ReportCardScreen(): JSX.Element {
  const { access, schoolName } = useViewer();
  const personId = useId();
  const person = useWatch("person", () => ({ id: personId() }));
  const choices = createChoices();
  return (
    <Screen
      title={t.reports.reportCard}
      back={isStaff(access().role) ? personPath(personId()) : "/attendance"}
    >
      <StateView state={person()} empty={<NotFound />}>
        {(pupil) => (
          <Show when={choices.days()}>
            {(days) => (
              <div class="report stack">
                <p class="printed">
                  <bdi>{schoolName()}</bdi> · {t.reports.reportCard}
                </p>
                <div>
                  <h2 dir="auto">{fullName(pupil())}</h2>
                  <p>{formatDays(days())}</p>
                </div>
                <div class="pair unprinted">
                  <PeriodFields choices={choices} />
                  <PrintButton />
                </div>
                <Section title={t.reports.measures.attendance}>
                  <Result
                    query={{ report: "attendance", ...days(), by: ["class"], personId: personId() }}
                    figure="attendance"
                    isBrief
                  />
                </Section>
                <Section title={t.reports.lessons}>
                  <Result
                    query={{ report: "lessons", ...days(), by: ["lesson"], personId: personId() }}
                    figure="score"
                    isBrief
                  />
                </Section>
                <PupilResults personId={personId()} {...days()} />
                <p class="printed signature">{t.reports.signature}</p>
              </div>
            )}
          </Show>
        )}
      </StateView>
    </Screen>
  );
}
