import { createSignal, For, type JSX, Show } from "solid-js";
import type { Status } from "../../../shared/collections/attendance.ts";
import type { RegisterLine } from "../../data/repositories/registers.ts";
import { Button, LinkButton } from "../../ui/button.tsx";
import { Icon } from "../../ui/icon.tsx";
import { Blank, Notice } from "../../ui/notice.tsx";
import { classPath, useId } from "../../ui/paths.ts";
import { StateView } from "../../ui/state-view.tsx";
import { STATUS_ICONS, STATUSES, StatusTag } from "../../ui/status.tsx";
import { t } from "../../ui/text.ts";
import { ClassFrame } from "../classes/class-frame.tsx";
import { describeClosure, useClosure } from "../school/closure.ts";
import { afterDrawing } from "./after-drawing.ts";
import { DayPicker } from "./day-picker.tsx";
import { createRegisterModel, type RegisterModel } from "./register-model.ts";
import "./register.css";

const icons: Partial<Record<Status, Node>> = {};

/** Copying an icon is far quicker than making one, and a register has four on each line. */
function iconOf(status: Status): Node {
  icons[status] ??= (<Icon name={STATUS_ICONS[status]} />) as Node;
  return icons[status].cloneNode(true);
}

function Line(props: { line: RegisterLine; onMark: (status: Status) => Promise<unknown> }): JSX.Element {
  // A slow phone takes a moment to save. The tap shows at once, as busy, and is taken back if the save fails (D3).
  const [saving, setSaving] = createSignal<Status>();
  async function mark(status: Status): Promise<void> {
    setSaving(status);
    await props.onMark(status);
    // The saved line reaches the screen a task later.
    setTimeout(() => setSaving((latest) => (latest === status ? undefined : latest)));
  }
  return (
    <li>
      <fieldset class="pupil" aria-label={props.line.name}>
        <span class="name">
          <bdi>{props.line.name}</bdi>
          <Show when={props.line.waiting}>
            <span class="unsent" role="img" aria-label={t.register.waiting} title={t.register.waiting}>
              <Icon name="sync" />
            </span>
          </Show>
        </span>
        <span class="marks">
          {STATUSES.map((status) => (
            <button
              type="button"
              class={status}
              classList={{ chosen: (saving() ?? props.line.status) === status }}
              aria-pressed={props.line.status === status}
              aria-busy={saving() === status}
              onClick={() => mark(status)}
            >
              {/* @once */ iconOf(status)}
              {t.register.statuses[status]}
            </button>
          ))}
        </span>
      </fieldset>
    </li>
  );
}

/** The button and the totals take the same room, so the list does not jump under a finger. */
function Summary(props: { model: RegisterModel; pupils: number }): JSX.Element {
  const unmarked = (): number => props.model.count(null);
  return (
    <div class="summary">
      <Show
        when={unmarked() > 0}
        fallback={
          <For each={STATUSES.filter((status) => props.model.count(status) > 0)}>
            {(status) => <StatusTag status={status} count={props.model.count(status)} />}
          </For>
        }
      >
        <Button tone="primary" icon="checks" onClick={props.model.markRestPresent}>
          {unmarked() === props.pupils ? t.register.allPresent : t.register.restPresent(unmarked())}
        </Button>
      </Show>
    </div>
  );
}

export default function RegisterScreen(): JSX.Element {
  const classId = useId();
  const model = createRegisterModel(classId);
  const closure = useClosure(model.date);
  const isSettled = afterDrawing(
    () => model.state().kind !== "loading",
    () => classPath(classId(), "/reports"),
  );
  const AddPupils = (props: { tone?: "primary" }): JSX.Element => (
    <LinkButton href={classPath(classId(), "/add")} icon="plus" tone={props.tone}>
      {t.members.addPupils}
    </LinkButton>
  );
  return (
    <ClassFrame>
      {() => (
        <div class="register">
          <DayPicker date={model.date()} onDate={model.showDay} isSettled={isSettled()} />
          <Show when={closure()}>{(why) => <Notice>{describeClosure(why())}</Notice>}</Show>
          <StateView
            state={model.state()}
            empty={
              <Blank icon="people" title={t.register.noPupils} text={t.register.noPupilsHelp}>
                <AddPupils tone="primary" />
              </Blank>
            }
          >
            {(lines) => (
              <>
                <Summary model={model} pupils={lines().length} />
                <ul class="list">
                  <For each={lines()}>
                    {(line) => <Line line={line} onMark={(status) => model.mark(line.id, status)} />}
                  </For>
                </ul>
                <AddPupils />
              </>
            )}
          </StateView>
        </div>
      )}
    </ClassFrame>
  );
}
