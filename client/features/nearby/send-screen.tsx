import { createEffect, createMemo, createSignal, type JSX, on, onCleanup, Show } from "solid-js";
import { ask, readyValue, useWatch } from "../../data/index.ts";
import type { Addressee, WrittenBundle } from "../../data/meeting/write-bundle.ts";
import { Button } from "../../ui/button.tsx";
import { explain, explainCode } from "../../ui/explain.ts";
import { Switch } from "../../ui/field.tsx";
import { formatBytes } from "../../ui/format.ts";
import { Notice } from "../../ui/notice.tsx";
import { useId } from "../../ui/paths.ts";
import { Screen } from "../../ui/screen.tsx";
import { t } from "../../ui/text.ts";
import { toast } from "../../ui/toast.tsx";
import { useViewer } from "../../ui/viewer.ts";
import { SEND } from "./icons.ts";
import "./nearby.css";

/** Chrome shares no more than this, though `canShare` says that it will. */
const MOST_SHARED = 50 * 2 ** 20;

/** Chrome's share sheet and Android's Bluetooth take only well-known types, so it goes as text. */
function fileOf({ blob }: WrittenBundle, names: string[]): File {
  const time = new Date().toLocaleString("sv").slice(5, 16);
  const name = ["daftari", ...names.map((each) => each.slice(0, 30)), time]
    .join("-")
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, "-");
  return new File([blob], `${name}.txt`, { type: "text/plain" });
}

function Handover(props: { file: File }): JSX.Element {
  const text = t.nearby.file;
  const files = [props.file];
  const href = URL.createObjectURL(props.file);
  // A download that has begun keeps its own hold on the file.
  onCleanup(() => URL.revokeObjectURL(href));
  const canShare = props.file.size <= MOST_SHARED && navigator.canShare?.({ files });
  function save(): void {
    Object.assign(document.createElement("a"), { href, download: props.file.name }).click();
    toast({ text: text.saved });
  }
  const share = (): Promise<unknown> =>
    navigator.share({ files }).catch((error: Error) => error.name === "AbortError" || save());
  return (
    <div class="pair">
      {canShare && (
        <Button tone="primary" icon={SEND} onClick={share}>
          {text.share}
        </Button>
      )}
      <Button tone={canShare ? "plain" : "primary"} icon="download" onClick={save}>
        {text.save}
      </Button>
    </div>
  );
}

function Bundle(props: { to: Addressee; name: string }): JSX.Element {
  const text = t.nearby.file;
  const { to } = props;
  const viewer = useViewer();
  const [withLessons, setWithLessons] = createSignal(true);
  const [written, setWritten] = createSignal<WrittenBundle>();
  const [error, setError] = createSignal<unknown>();
  createEffect(
    on(withLessons, (chosen) => {
      setWritten(undefined);
      setError(undefined);
      ask("writeBundle", { to, withLessons: chosen }).then(
        (bundle) => chosen === withLessons() && setWritten(bundle),
        setError,
      );
    }),
  );
  return (
    <>
      <Show when={!error()} fallback={<Notice tone="error">{explain(error())}</Notice>}>
        <Show when={written()} keyed fallback={<p role="status">{text.making}</p>}>
          {(bundle) => {
            const file = fileOf(bundle, [viewer.name(), props.name]);
            return (
              <div class="card section">
                <div class="grow">
                  <strong>{file.name}</strong>
                  <span class="hint">
                    {formatBytes(file.size)}
                    {to !== "anybody" && t.common.separator + text.news(bundle.count)}
                    {bundle.lessons > 0 && t.common.separator + t.nearby.lessonsPassed(bundle.lessons)}
                  </span>
                </div>
                {bundle.more && <Notice>{text.more}</Notice>}
                {bundle.lacking.length > 0 && (
                  <Notice icon="alert">{t.nearby.lacking(bundle.lacking.join(", "))}</Notice>
                )}
                <Handover file={file} />
              </div>
            );
          }}
        </Show>
      </Show>
      <ol class="steps">
        <li>{text.steps.give}</li>
        <li>{text.steps.open}</li>
        <li>{text.steps[typeof to === "string" ? to : "peer"]}</li>
      </ol>
      <Show when={!withLessons() || written()?.lessons}>
        <Switch
          label={text.withLessons}
          hint={text.withLessonsHint}
          on={withLessons()}
          onChange={setWithLessons}
        />
      </Show>
    </>
  );
}

export default function SendScreen(): JSX.Element {
  const text = t.nearby.file;
  const id = useId();
  const state = useWatch("nearbyStatus", () => undefined);
  const isKnown = createMemo(() => readyValue(state())?.peers.some((peer) => peer.id === id()));
  // A plain copy, made once: the store's own row cannot be posted to the worker.
  const to = createMemo(
    on([id, isKnown], ([name]): Addressee | undefined => {
      const peer = readyValue(state())?.peers.find((each) => each.id === name);
      return name === "anybody" || name === "school" ? name : peer && JSON.parse(JSON.stringify(peer));
    }),
  );
  const name = (chosen = to()): string =>
    typeof chosen === "string" ? text[chosen].title : (chosen?.name ?? "");
  return (
    <Screen title={name() || text.send} back="/nearby/send">
      <Show
        when={to()}
        keyed
        fallback={isKnown() === false && <Notice>{explainCode("nearby-unknown-peer", "")}</Notice>}
      >
        {(chosen) => <Bundle to={chosen} name={name(chosen)} />}
      </Show>
    </Screen>
  );
}
