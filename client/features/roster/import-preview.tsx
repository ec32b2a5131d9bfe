import { createSignal, For, type JSX, Show } from "solid-js";
import type { Plan } from "../../../shared/roster/plan.ts";
import { type Remark, say } from "../../../shared/roster/wording.ts";
import { fullName } from "../../../shared/text/names.ts";
import { Button, LinkButton } from "../../ui/button.tsx";
import { Form } from "../../ui/form.tsx";
import { formatDay, formatNumber } from "../../ui/format.ts";
import { Blank, Notice } from "../../ui/notice.tsx";
import { Section } from "../../ui/screen.tsx";
import { phrase, t } from "../../ui/text.ts";
import { reportFailure } from "../../ui/toast.tsx";
import { createImportModel } from "./import-model.ts";
import { Columns, Questions } from "./reading-choices.tsx";

const SHOWN_AT_FIRST = 20;
const OUTCOMES = ["added", "updated", "unchanged"] as const;

export interface ChosenFile {
  name: string;
  bytes: Uint8Array;
}

function LongList<T>(props: {
  title: string;
  items: T[];
  children: (item: T) => [string, string];
}): JSX.Element {
  const [shown, setShown] = createSignal(SHOWN_AT_FIRST);
  return (
    <Show when={props.items.length > 0}>
      <Section title={props.title}>
        <ul class="list roster-list">
          <For each={props.items.slice(0, shown()).map(props.children)}>
            {([title, detail]) => (
              <li>
                <strong>
                  <bdi>{title}</bdi>
                </strong>
                <span class="hint">{detail}</span>
              </li>
            )}
          </For>
        </ul>
        <Show when={props.items.length > shown()}>
          <Button onClick={() => setShown(shown() * 4)}>{t.roster.showMore}</Button>
        </Show>
      </Section>
    </Show>
  );
}

function sayRemark({ code, values }: Remark): string {
  const local = values.map((value) =>
    typeof value === "number" ? formatNumber(value) : code === "too-large" ? phrase(value) : value,
  );
  return say({ code, values: local }, t.roster.remarks);
}

function Details(props: { plan: Plan }): JSX.Element {
  return (
    <>
      <For each={props.plan.notes}>{(note) => <Notice>{sayRemark(note)}</Notice>}</For>
      <LongList title={t.roster.problems(props.plan.problems.length)} items={props.plan.problems}>
        {(problem) => [t.roster.row(problem.row, problem.file), sayRemark(problem)]}
      </LongList>
      <LongList title={t.roster.people(props.plan.people.length)} items={props.plan.people}>
        {({ outcome, role, classes, identifier, username, birthDate, ...name }) => [
          fullName(name),
          [
            t.roster.outcomes[outcome],
            t.common.roles[role],
            ...classes,
            identifier,
            username,
            birthDate && formatDay(birthDate),
          ]
            .filter(Boolean)
            .join(t.common.separator),
        ]}
      </LongList>
    </>
  );
}

export function ImportPreview(props: { file: ChosenFile; onClose: () => void }): JSX.Element {
  const model = createImportModel(props.file.bytes);
  const [imported, setImported] = createSignal<number>();
  const isSaving = (): boolean => model.progress() !== undefined;
  const changing = (plan: Plan): number =>
    plan.people.filter(({ outcome }) => outcome !== "unchanged").length;
  reportFailure(model.loadSchool(true));

  async function save(plan: Plan): Promise<void> {
    await model.save(plan);
    setImported(changing(plan));
  }

  const done = (): JSX.Element => (
    <Blank icon="check" title={t.roster.done(imported() ?? 0)} text={t.roster.doneHelp}>
      <LinkButton tone="primary" href="/">
        {t.roster.seeClasses}
      </LinkButton>
      <Button onClick={props.onClose}>{t.roster.otherFile}</Button>
    </Blank>
  );

  return (
    <Show when={imported() === undefined} fallback={done()}>
      <fieldset class="stack roster-choices" disabled={isSaving()}>
        <div class="cluster">
          <strong class="grow">
            <bdi>{props.file.name}</bdi>
          </strong>
          <Button tone="quiet" icon="undo" onClick={props.onClose}>
            {t.roster.otherFile}
          </Button>
        </div>
        <Show when={model.failure()}>
          {(failure) => (
            <Notice tone={failure().question ? "info" : "error"}>{sayRemark(failure().remark)}</Notice>
          )}
        </Show>
        <Questions model={model} />
        <Show when={model.layout()}>{(layout) => <Columns model={model} layout={layout()} />}</Show>
      </fieldset>
      <Show when={!model.failure() && !model.school()}>
        <Notice
          icon="sync"
          action={
            <Button tone="quiet" onClick={() => reportFailure(model.loadSchool(false))}>
              {t.roster.skipCheck}
            </Button>
          }
        >
          {t.roster.checking}
        </Notice>
      </Show>
      <Show when={model.plan()}>
        {(plan) => (
          <>
            <dl class="roster-counts">
              <For each={OUTCOMES}>
                {(outcome) => (
                  <div class="card">
                    <dt>{t.roster.outcomes[outcome]}</dt>
                    <dd>
                      {formatNumber(plan().people.filter((person) => person.outcome === outcome).length)}
                    </dd>
                  </div>
                )}
              </For>
            </dl>
            <Show
              when={Object.values(plan().records).some((records) => records.length > 0)}
              fallback={
                <Show when={plan().people.length > 0}>
                  <Notice icon="check">{t.roster.nothingNew}</Notice>
                </Show>
              }
            >
              <Form
                submitLabel={
                  changing(plan()) > 0 ? t.roster.submit(changing(plan())) : t.roster.submitClasses
                }
                icon="plus"
                onSubmit={() => save(plan())}
              >
                <Show when={plan().newClasses.length > 0}>
                  <p class="roster-classes">
                    <strong>{t.roster.newClasses(plan().newClasses.length)}</strong>{" "}
                    <bdi>{plan().newClasses.join(", ")}</bdi>
                  </p>
                </Show>
                <Show when={model.school()?.standing !== "checked"}>
                  <Notice icon="offline">{t.roster.unchecked}</Notice>
                </Show>
                <Show when={plan().problems.length > 0}>
                  <Notice icon="alert">{t.roster.problemsBelow(plan().problems.length)}</Notice>
                </Show>
                <Show when={isSaving()}>
                  <progress aria-label={t.roster.saving} value={model.progress() ?? 0} />
                </Show>
              </Form>
            </Show>
            <Details plan={plan()} />
          </>
        )}
      </Show>
    </Show>
  );
}
