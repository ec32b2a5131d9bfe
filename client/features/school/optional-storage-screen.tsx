import { createSignal, type JSX, onCleanup, Show } from "solid-js";
import { SHARE_FOR_FILES, type Usage } from "../../../shared/storage/usage.ts";
import { localDayOf } from "../../../shared/text/days.ts";
import { callSignedIn } from "../../data/accounts/for-screens.ts";
import { activeAccount, DataError, LinkError } from "../../data/index.ts";
import { Button } from "../../ui/button.tsx";
import { explain } from "../../ui/explain.ts";
import { Switch } from "../../ui/field.tsx";
import { formatBytes } from "../../ui/format.ts";
import { Notice } from "../../ui/notice.tsx";
import { Screen, Section } from "../../ui/screen.tsx";
import { Loading } from "../../ui/state-view.tsx";
import { t } from "../../ui/text.ts";
import { reportFailure, toast } from "../../ui/toast.tsx";
import { ForGood } from "./for-good.tsx";

function UsageCard(props: { usage: Usage }): JSX.Element {
  const used = (): number => props.usage.records + props.usage.files;
  const warning = (quota: number): string | false =>
    used() > quota
      ? t.school.storage.full
      : used() > quota * (SHARE_FOR_FILES - 0.05) && t.school.storage.nearlyFull;
  return (
    <div class="card stack">
      <Show
        when={props.usage.quota}
        fallback={<strong>{t.school.storage.unlimited(formatBytes(used()))}</strong>}
      >
        {(quota) => (
          <>
            <label>
              <strong>{t.school.storage.used(formatBytes(used()), formatBytes(quota()))}</strong>
              <progress value={used()} max={quota()} />
            </label>
            <Show when={warning(quota())}>{(text) => <Notice tone="error">{text()}</Notice>}</Show>
          </>
        )}
      </Show>
      <p class="hint">
        {t.school.storage.parts(formatBytes(props.usage.records), formatBytes(props.usage.files))}
      </p>
    </div>
  );
}

function FreeRoom(props: { usage: Usage; onFreed: (usage: Usage) => void }): JSX.Element {
  async function free(): Promise<void> {
    const usage = await callSignedIn<Usage>("POST", "/api/storage/free");
    toast({ text: t.school.storage.freed(formatBytes(Math.max(0, props.usage.files - usage.files))) });
    props.onFreed(usage);
  }
  return (
    <Section title={t.school.storage.makeRoom}>
      <p class="hint">{t.school.storage.makeRoomHint}</p>
      <ForGood
        label={t.school.storage.empty}
        warning={t.school.storage.emptyWarning}
        confirmLabel={t.school.storage.emptyNow}
        onConfirm={free}
      />
    </Section>
  );
}

function Export(props: { usage: Usage }): JSX.Element {
  const [withFiles, setWithFiles] = createSignal(false);
  const [progress, setProgress] = createSignal<{ step: "records" | "files"; done: number; total: number }>();
  const [saved, setSaved] = createSignal<{ href: string; download: string }>();
  let controller = new AbortController();
  const forget = (): void => {
    controller.abort();
    URL.revokeObjectURL(saved()?.href ?? "");
    setSaved(undefined);
  };
  onCleanup(forget);

  async function start(): Promise<void> {
    forget();
    controller = new AbortController();
    const { signal } = controller;
    setProgress({ step: "records", done: 0, total: 1 });
    try {
      const { exportSpace } = await import("./optional-space-export.ts");
      const token = activeAccount()?.token ?? "";
      const file = await exportSpace(token, withFiles(), signal, (step, done, total) =>
        setProgress({ step, done, total }),
      );
      const link = {
        href: URL.createObjectURL(file),
        download: `${location.hostname.split(".")[0]}-${localDayOf(Date.now())}.zip`,
      };
      setSaved(link);
      Object.assign(document.createElement("a"), link).click();
    } catch (error) {
      if (!signal.aborted) {
        throw error instanceof DataError ? error : new LinkError("offline");
      }
    } finally {
      setProgress(undefined);
    }
  }

  return (
    <Section title={t.school.storage.export}>
      <p class="hint">{t.school.storage.exportHint}</p>
      <Show
        when={progress()}
        fallback={
          <>
            <Switch
              label={t.school.storage.withFiles}
              hint={t.school.storage.withFilesHint(formatBytes(props.usage.files))}
              on={withFiles()}
              onChange={setWithFiles}
            />
            <Button tone="primary" icon="download" onClick={() => reportFailure(start())}>
              {t.school.storage.download}
            </Button>
          </>
        }
      >
        {(now) => (
          <>
            <label role="status">
              {t.school.storage.steps[now().step]}
              <progress value={now().done} max={now().total} />
            </label>
            <Button icon="cross" onClick={() => controller.abort()}>
              {t.school.cancel}
            </Button>
          </>
        )}
      </Show>
      {/* A browser may block a download that begins long after the tap. */}
      <Show when={saved()}>
        {(link) => (
          <Notice icon="check">
            <p role="status">{t.school.storage.exported}</p>
            <a href={link().href} download={link().download}>
              {link().download}
            </a>
          </Notice>
        )}
      </Show>
    </Section>
  );
}

export default function StorageScreen(): JSX.Element {
  const [usage, setUsage] = createSignal<Usage>();
  const [failure, setFailure] = createSignal<string>();
  function load(): void {
    setFailure(undefined);
    callSignedIn<Usage>("GET", "/api/storage").then(setUsage, (error: unknown) => setFailure(explain(error)));
  }
  load();
  return (
    <Screen title={t.school.storage.title} back="/settings">
      <Show when={failure()}>
        <Notice tone="error" action={<Button onClick={load}>{t.sync.retry}</Button>}>
          {failure()}
        </Notice>
      </Show>
      <Show when={usage()} fallback={!failure() && <Loading />}>
        {(known) => (
          <>
            <UsageCard usage={known()} />
            <Export usage={known()} />
            <FreeRoom usage={known()} onFreed={setUsage} />
          </>
        )}
      </Show>
    </Screen>
  );
}
