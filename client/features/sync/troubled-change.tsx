import { createSignal, For, type JSX, Show } from "solid-js";
import { run } from "../../data/index.ts";
import type { ChangeSummary } from "../../data/repositories/sync.ts";
import { Button } from "../../ui/button.tsx";
import { explainCode } from "../../ui/explain.ts";
import { TextField } from "../../ui/field.tsx";
import { Form } from "../../ui/form.tsx";
import { Icon } from "../../ui/icon.tsx";
import { t } from "../../ui/text.ts";
import { reportFailure, toast } from "../../ui/toast.tsx";
import { describeChange, describeValues, fixableFields } from "./describe-change.ts";

/** With no ids, discards every change that needs attention. */
export async function discard(ids?: number[]): Promise<void> {
  const entries = await run("dismissChanges", { ids });
  toast({ text: t.sync.discarded(entries.length), undo: () => run("restoreChanges", { entries }) });
}

export function ChangeLine(props: { change: ChangeSummary }): JSX.Element {
  return (
    <span class="grow">
      <strong>
        <bdi>{describeChange(props.change).title}</bdi>
      </strong>
      <span class="hint">{describeChange(props.change).detail}</span>
    </span>
  );
}

function FixForm(props: { change: ChangeSummary }): JSX.Element {
  const [corrections, setCorrections] = createSignal<Record<string, string>>({});
  const trimmed = (): Record<string, string> =>
    Object.fromEntries(Object.entries(corrections()).map(([field, text]) => [field, text.trim()]));
  return (
    <Form
      submitLabel={t.sync.sendFixed}
      onSubmit={() => run("amendChange", { id: props.change.id, corrections: trimmed() })}
    >
      <For each={fixableFields(props.change)}>
        {({ field, label }) => (
          <TextField
            label={label}
            value={corrections()[field] ?? String(props.change.values[field])}
            onValue={(text) => setCorrections({ ...corrections(), [field]: text })}
            required
          />
        )}
      </For>
    </Form>
  );
}

/** S8: a change that was refused or lost to a later one, with the reason and the ways out. */
export function TroubledChange(props: { change: ChangeSummary }): JSX.Element {
  const [fixing, setFixing] = createSignal(false);
  const isRefused = (): boolean => props.change.state === "refused";
  const ids = (): number[] => [props.change.id];
  return (
    <li class="card section">
      <div class="cluster">
        <ChangeLine change={props.change} />
        <span class={`tag ${isRefused() ? "absent" : "late"}`}>
          <Icon name="alert" />
          {isRefused() ? t.sync.notAccepted : t.sync.replaced}
        </span>
      </div>
      <p>
        {explainCode(props.change.code, props.change.reason)}{" "}
        <Show when={props.change.winning}>
          {(winning) => <strong>{t.sync.theirs(describeValues(winning()))}</strong>}
        </Show>
      </p>
      <Show when={fixing()}>
        <FixForm change={props.change} />
      </Show>
      <div class="cluster">
        <Show when={isRefused() && !fixing() && fixableFields(props.change).length > 0}>
          <Button icon="pencil" onClick={() => setFixing(true)}>
            {t.sync.fix}
          </Button>
        </Show>
        <Show when={!fixing()}>
          <Button
            icon="sync"
            onClick={() =>
              reportFailure(
                isRefused()
                  ? run("retryChanges", { ids: ids() })
                  : run("amendChange", { id: props.change.id, corrections: {} }),
              )
            }
          >
            {isRefused() ? t.sync.retry : t.sync.useMine}
          </Button>
        </Show>
        <Button
          tone="quiet"
          icon={isRefused() ? "trash" : "check"}
          onClick={() => reportFailure(discard(ids()))}
        >
          {isRefused() ? t.sync.discard : t.sync.keepTheirs}
        </Button>
      </div>
    </li>
  );
}
