import { createEffect, createMemo, createSignal, For, type JSX, on, Show } from "solid-js";
import { ask, run, useWatch } from "../../data/index.ts";
import type { Storage } from "../../data/playing/repository.ts";
import { Button, IconButton, LinkButton } from "../../ui/button.tsx";
import { formatBytes } from "../../ui/format.ts";
import { Row } from "../../ui/row.tsx";
import { Screen, Section } from "../../ui/screen.tsx";
import { StateView } from "../../ui/state-view.tsx";
import { t } from "../../ui/text.ts";
import { reportFailure, toast } from "../../ui/toast.tsx";
import { removeKept } from "./remove-kept.ts";

function Usage(props: { storage: Storage }): JSX.Element {
  const [room, setRoom] = createSignal<{ used: number; free: number }>();
  const lessonBytes = createMemo(() => props.storage.keptBytes + props.storage.unkeptBytes);
  const measure = (): void => reportFailure(ask("measureRoom", undefined).then(setRoom));
  createEffect(on(lessonBytes, measure));
  const facts = (): [string, number | undefined][] => {
    const { used, free } = room() ?? {};
    return [
      [t.playing.storage.kept, props.storage.keptBytes],
      [t.playing.storage.unkept, props.storage.unkeptBytes],
      [t.playing.storage.app, used && Math.max(0, used - lessonBytes())],
      [t.playing.storage.free, free],
    ];
  };
  async function clear(): Promise<void> {
    await run("clearUnkeptFiles", undefined);
    measure();
    toast({ text: t.playing.storage.cleared });
  }
  return (
    <div class="card section">
      <dl class="facts">
        {facts().map(([label, bytes]) => (
          <div>
            <dt>{label}</dt>
            <dd>{bytes === undefined ? "…" : formatBytes(bytes)}</dd>
          </div>
        ))}
      </dl>
      <Button icon="trash" disabled={props.storage.unkeptBytes === 0} onClick={() => reportFailure(clear())}>
        {t.playing.storage.clear}
      </Button>
      <p class="hint">{t.playing.storage.clearHint}</p>
    </div>
  );
}

export default function StorageScreen(): JSX.Element {
  const state = useWatch("lessonStorage", () => undefined);
  return (
    <Screen title={t.playing.storage.title} back="/more">
      <StateView state={state()} empty={null}>
        {(storage) => (
          <>
            <Section title={t.playing.storage.device}>
              <Usage storage={storage()} />
            </Section>
            <Section title={t.playing.storage.kept}>
              <Show
                when={storage().kept.length > 0}
                fallback={
                  <>
                    <p>{t.playing.storage.noneKept}</p>
                    <LinkButton href="/lessons" icon="search">
                      {t.playing.storage.browse}
                    </LinkButton>
                  </>
                }
              >
                <ul class="list">
                  <For each={storage().kept}>
                    {(lesson) => (
                      <Row
                        href={`/lessons/${encodeURIComponent(lesson.id)}`}
                        title={lesson.title}
                        icon={lesson.stage === "done" ? "check" : lesson.failure ? "alert" : "download"}
                        detail={`${formatBytes(lesson.size)}${t.common.separator}${t.playing.stages[lesson.stage]}`}
                        action={
                          <IconButton
                            icon="trash"
                            label={t.playing.storage.removeNamed(lesson.title)}
                            onClick={() => removeKept(lesson.id, lesson.wifiOnly)}
                          />
                        }
                      />
                    )}
                  </For>
                </ul>
              </Show>
            </Section>
          </>
        )}
      </StateView>
    </Screen>
  );
}
