import { For, type JSX, Show } from "solid-js";
import { run, useWatch } from "../../data/index.ts";
import type { SyncDetails, SyncStatus } from "../../data/repositories/sync.ts";
import { Button } from "../../ui/button.tsx";
import { explainCode } from "../../ui/explain.ts";
import { Form } from "../../ui/form.tsx";
import { formatMoment } from "../../ui/format.ts";
import { Screen, Section } from "../../ui/screen.tsx";
import { StateView } from "../../ui/state-view.tsx";
import { t } from "../../ui/text.ts";
import { reportFailure } from "../../ui/toast.tsx";
import { useViewer } from "../../ui/viewer.ts";
import { NearbyRow } from "../nearby/nearby-row.tsx";
import { DataSettings, DeviceFacts, Fact } from "./sync-settings.tsx";
import { ChangeLine, discard, TroubledChange } from "./troubled-change.tsx";

interface Props {
  details: SyncDetails;
  status: SyncStatus;
}

function situation({ waiting, attention, obstacle }: SyncStatus): string {
  if (obstacle === "garbled" || obstacle === "busy" || obstacle === "suspended") {
    return explainCode(obstacle, null);
  }
  if (waiting > 0) {
    return obstacle ? t.sync.willSend : t.sync.sending;
  }
  if (attention > 0) {
    return t.sync.someNotKept;
  }
  return obstacle ? t.sync.offline : t.sync.upToDate;
}

function More(props: { total: number; shown: number }): JSX.Element {
  return (
    <Show when={props.total > props.shown}>
      <p class="hint">{t.sync.more(props.total - props.shown)}</p>
    </Show>
  );
}

function Attention(props: Props): JSX.Element {
  return (
    <Section title={t.sync.needsAttention}>
      <Show when={props.status.attention > 1}>
        <div class="cluster">
          <Show when={props.details.attention.some(({ state }) => state === "refused")}>
            <Button icon="sync" onClick={() => reportFailure(run("retryChanges", {}))}>
              {t.sync.retryAll}
            </Button>
          </Show>
          <Button tone="danger" icon="trash" onClick={() => reportFailure(discard())}>
            {t.sync.discardAll}
          </Button>
        </div>
      </Show>
      <ul>
        <For each={props.details.attention}>{(change) => <TroubledChange change={change} />}</For>
      </ul>
      <More total={props.status.attention} shown={props.details.attention.length} />
    </Section>
  );
}

function Waiting(props: Props): JSX.Element {
  return (
    <Section title={t.sync.waiting}>
      <ul class="list">
        <For each={props.details.waiting}>
          {(change) => (
            <li class="line">
              <ChangeLine change={change} />
            </li>
          )}
        </For>
      </ul>
      <More total={props.status.waiting} shown={props.details.waiting.length} />
    </Section>
  );
}

function Overview(props: Props): JSX.Element {
  return (
    <>
      <div class="card">
        <Form submitLabel={t.sync.now} icon="sync" minor onSubmit={() => run("syncNow", undefined)}>
          <div>
            <strong>{situation(props.status)}</strong>
            <dl class="facts">
              <Fact
                label={t.sync.lastSync}
                value={props.details.lastSync ? formatMoment(props.details.lastSync) : t.sync.never}
              />
            </dl>
          </div>
        </Form>
      </div>
      <Show when={props.details.attention.length > 0}>
        <Attention {...props} />
      </Show>
      <Show when={props.details.waiting.length > 0}>
        <Waiting {...props} />
      </Show>
      <ul class="list">
        <NearbyRow />
      </ul>
      <DataSettings details={props.details} />
      <DeviceFacts />
    </>
  );
}

export default function SyncScreen(): JSX.Element {
  const { sync } = useViewer();
  const state = useWatch("syncDetails", () => undefined);
  return (
    <Screen title={t.sync.title}>
      <StateView state={state()} empty={null}>
        {(details) => (
          <Show when={sync()}>{(status) => <Overview details={details()} status={status()} />}</Show>
        )}
      </StateView>
    </Screen>
  );
}
