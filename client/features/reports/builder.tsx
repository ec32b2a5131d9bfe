import { useLocation } from "@solidjs/router";
import { type Accessor, createMemo, createSignal, type JSX, Show, untrack } from "solid-js";
import { groupingsOf, type ReportQuery } from "../../../shared/reports/report.ts";
import { addDays } from "../../../shared/text/days.ts";
import { readyValue, run, useWatch } from "../../data/index.ts";
import type { Titled } from "../../data/reports/repository.ts";
import { IconButton } from "../../ui/button.tsx";
import { type Option, SelectField, TextField } from "../../ui/field.tsx";
import { Form } from "../../ui/form.tsx";
import { t } from "../../ui/text.ts";
import { toast } from "../../ui/toast.tsx";
import { useViewer } from "../../ui/viewer.ts";
import { type Choices, createChoices, MEASURES } from "./choices.ts";
import { formatAs, formatDays } from "./labels.ts";
import { Result } from "./result.tsx";

function optionsOf(
  labels: Record<string, string>,
  values: readonly string[] = Object.keys(labels),
): Option[] {
  return values.map((value) => ({ value, label: labels[value] ?? value }));
}

function orAll(options: Option[]): Option[] {
  return [{ value: "", label: t.reports.any }, ...options];
}

function titled(records: Titled[] = []): Option[] {
  return records.map(({ id, title }) => ({ value: id, label: title }));
}

export function PeriodFields({ choices }: { choices: Choices }): JSX.Element {
  return (
    <>
      <SelectField
        label={t.reports.period}
        value={choices.period()}
        options={optionsOf(t.reports.periods, [...choices.periods(), "dates"])}
        onValue={(period) =>
          choices.choose({ period, ...(period === "dates" ? choices.days() : { from: "", to: "" }) })
        }
      />
      <Show when={choices.period() === "dates"}>
        {(["from", "to"] as const).map((end) => (
          <TextField
            type="date"
            label={t.reports[end]}
            value={choices.days()?.[end] ?? ""}
            // While a year is being typed, the field says 0002, then 0020.
            onValue={(day) => day.startsWith("2") && choices.choose({ [end]: day })}
          />
        ))}
      </Show>
    </>
  );
}

function Filters(props: { choices: Choices; query: ReportQuery; lessons?: Titled[] }): JSX.Element {
  const { choose } = props.choices;
  const location = useLocation();
  const [title, setTitle] = createSignal("");
  const others = (): string[] => groupingsOf(props.query.report).filter((each) => each !== props.query.by[0]);

  async function save(): Promise<void> {
    const search = new URLSearchParams(location.search);
    search.set("measure", props.choices.measure());
    if (props.query.classId) {
      search.set("classId", props.query.classId);
    }
    await run("saveReport", { id: crypto.randomUUID(), title: title().trim(), choices: search.toString() });
    setTitle("");
    toast({ text: t.common.saved });
  }

  return (
    <>
      <div class="pair">
        <Show when={others().length > 0}>
          <SelectField
            label={t.reports.thenBy}
            value={props.query.by[1] ?? ""}
            options={[{ value: "", label: t.reports.nothing }, ...optionsOf(t.reports.groupings, others())]}
            onValue={(thenBy) => choose({ thenBy })}
          />
        </Show>
        <SelectField
          label={t.reports.groupings.gender}
          value={props.query.gender ?? ""}
          options={orAll(optionsOf(t.people.genders))}
          onValue={(gender) => choose({ gender })}
        />
        <Show when={props.query.report === "lessons"}>
          <SelectField
            label={t.reports.groupings.lesson}
            value={props.query.lessonId ?? ""}
            options={orAll(titled(props.lessons))}
            onValue={(lessonId) => choose({ lessonId })}
          />
        </Show>
      </div>
      <Form submitLabel={t.reports.save} minor onSubmit={save}>
        <TextField label={t.reports.name} required value={title()} onValue={setTitle} />
      </Form>
    </>
  );
}

/** The choices, and under them their report. With `classId`, for that class alone. */
export function Builder(props: { classId?: Accessor<string> }): JSX.Element {
  const { schoolName } = useViewer();
  const choices = createChoices(props.classId);
  const { choose, measure } = choices;
  const [wasOpened, setOpened] = createSignal(false);
  // A class's own report opens with no menu that needs them.
  const needsLists = createMemo(() => !props.classId || choices.query()?.report === "lessons");
  const listsState = createMemo(
    () => needsLists() && untrack(() => useWatch("reportChoices", () => undefined)),
  );
  const lists = (): Record<"classes" | "lessons", Titled[]> | undefined => {
    const state = listsState();
    return state ? readyValue(state()) : undefined;
  };
  const classes = (): Titled[] => lists()?.classes ?? [];
  const isRegister = (): boolean => measure() === "register";
  const query = (): ReportQuery | undefined => {
    const chosen = choices.query();
    return chosen && isRegister() ? { ...chosen, classId: chosen.classId ?? classes()[0]?.id } : chosen;
  };
  /** Filters are folded away, so the heading says which are on. */
  const heading = ({ gender, lessonId, ...days }: ReportQuery): string =>
    [
      isRegister() ? formatAs("month", days.from) : formatDays(days),
      optionsOf(t.people.genders).find(({ value }) => value === gender)?.label,
      lists()?.lessons.find(({ id }) => id === lessonId)?.title,
    ]
      .filter(Boolean)
      .join(t.common.separator);

  return (
    <Show when={query()}>
      {(query) => (
        <div class="report section">
          <div class="pair unprinted">
            <SelectField
              label={t.reports.measure}
              value={measure()}
              options={optionsOf(t.reports.measures)}
              onValue={(chosen) => choose({ measure: chosen })}
            />
            <Show when={!isRegister()}>
              <PeriodFields choices={choices} />
            </Show>
            <Show when={groupingsOf(query().report).length > 0}>
              <SelectField
                label={t.reports.by}
                value={query().by[0] ?? ""}
                options={optionsOf(t.reports.groupings, groupingsOf(query().report))}
                onValue={(by) => choose({ by })}
              />
            </Show>
            <Show when={!props.classId}>
              <SelectField
                label={t.reports.groupings.class}
                value={query().classId ?? ""}
                options={isRegister() ? titled(classes()) : orAll(titled(classes()))}
                onValue={(classId) => choose({ classId })}
              />
            </Show>
          </div>
          <details class="unprinted" onToggle={() => setOpened(true)}>
            <summary>{t.reports.more}</summary>
            <Show when={wasOpened()}>
              <Filters choices={choices} query={query()} lessons={lists()?.lessons} />
            </Show>
          </details>
          <p class="printed">
            <bdi>{schoolName()}</bdi> · {t.reports.measures[measure()]}
          </p>
          <div class="cluster">
            <h2 class="grow">{heading(query())}</h2>
            <Show when={isRegister()}>
              <IconButton
                icon="previous"
                label={t.reports.previousMonth}
                onClick={() => choose({ from: addDays(query().from, -1) })}
              />
              <IconButton
                icon="next"
                label={t.reports.nextMonth}
                onClick={() => choose({ from: addDays(query().to, 1) })}
              />
            </Show>
          </div>
          <Show when={query().classId || !isRegister()} fallback={<p>{t.reports.empty}</p>}>
            <Result query={query()} figure={MEASURES[measure()][1]} />
          </Show>
        </div>
      )}
    </Show>
  );
}
