import { For, type JSX, Show } from "solid-js";
import type { ImportFault } from "../../../shared/content/import-faults.ts";
import { readyValue, run, useWatch } from "../../data/index.ts";
import type { PendingUpload } from "../../data/publishing/repository.ts";
import type { Trouble } from "../../data/publishing/schema.ts";
import { Button, LinkButton } from "../../ui/button.tsx";
import { explainCode } from "../../ui/explain.ts";
import { formatBytes } from "../../ui/format.ts";
import { Notice } from "../../ui/notice.tsx";
import { Section } from "../../ui/screen.tsx";
import { phrase, t } from "../../ui/text.ts";
import { reportFailure } from "../../ui/toast.tsx";
import { lessonPath } from "../library/paths.ts";
import "./publishing.css";

function causeOf({ code, detail, isFileAtFault }: Trouble): string {
  const describe = isFileAtFault ? t.publishing.faults[code as ImportFault] : undefined;
  return describe ? describe(phrase(detail)) : explainCode(code, detail);
}

function statusOf({ state, progress, waitsFor, trouble }: PendingUpload): string {
  if (state !== "waiting") {
    return t.publishing[state];
  }
  if (progress) {
    return t.publishing[progress.step](formatBytes(progress.done), formatBytes(progress.total));
  }
  const awaited = waitsFor ?? (trouble?.code === "offline" ? "link" : undefined);
  return trouble && !awaited ? causeOf(trouble) : t.publishing.waitingFor[awaited ?? "turn"];
}

function UploadRow(props: { upload: PendingUpload }): JSX.Element {
  const title = (): string => props.upload.details.title ?? props.upload.title ?? props.upload.fileName;
  const isWaiting = (): boolean => props.upload.state === "waiting";
  const retry = (anyLink: boolean): void =>
    reportFailure(run("retryUpload", { id: props.upload.id, anyLink }));
  return (
    <li class="upload">
      <div>
        <strong>
          <bdi>{title()}</bdi>
        </strong>
        <p class="hint" role={props.upload.progress ? undefined : "status"}>
          {statusOf(props.upload)}
        </p>
      </div>
      <Show when={props.upload.progress}>
        {(progress) => <progress aria-label={title()} value={progress().done} max={progress().total || 1} />}
      </Show>
      <Show when={props.upload.state === "failed" && props.upload.trouble}>
        {(trouble) => <Notice tone="error">{causeOf(trouble())}</Notice>}
      </Show>
      <div class="cluster">
        <Show when={props.upload.state === "published"}>
          <LinkButton icon="check" href={lessonPath(props.upload.lessonId)}>
            {t.publishing.open}
          </LinkButton>
        </Show>
        <Show when={isWaiting() && props.upload.waitsFor === "wifi"}>
          <Button onClick={() => retry(true)}>{t.publishing.useData(formatBytes(props.upload.size))}</Button>
        </Show>
        <Show when={props.upload.trouble && !props.upload.trouble.isFileAtFault && !props.upload.waitsFor}>
          <Button icon="sync" onClick={() => retry(false)}>
            {t.common.reload}
          </Button>
        </Show>
        <Button
          tone="quiet"
          icon="cross"
          onClick={() => reportFailure(run("removeUpload", { id: props.upload.id }))}
        >
          {isWaiting() ? t.publishing.cancel : t.common.close}
        </Button>
      </div>
    </li>
  );
}

/** This account's lessons that are on their way. It draws nothing when there are none. */
export function PendingUploads(props: { withPublished?: boolean }): JSX.Element {
  const all = useWatch("pendingUploads", () => undefined);
  const shown = (): PendingUpload[] =>
    (readyValue(all()) ?? []).filter(({ state }) => props.withPublished || state !== "published").reverse();
  return (
    <Show when={shown().length > 0}>
      <Section title={t.publishing.uploads}>
        <ul class="list">
          <For each={shown()}>{(upload) => <UploadRow upload={upload} />}</For>
        </ul>
      </Section>
    </Show>
  );
}
