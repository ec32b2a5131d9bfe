import { createSignal, For, type JSX, Show } from "solid-js";
import { isStaff } from "../../../shared/access/access.ts";
import { ask, readyValue, run, useWatch } from "../../data/index.ts";
import { fetchWhatMeetingsNeed } from "../../data/meeting/for-screens.ts";
import { Button, LinkButton } from "../../ui/button.tsx";
import { formatBytes } from "../../ui/format.ts";
import { Notice } from "../../ui/notice.tsx";
import { Row } from "../../ui/row.tsx";
import { Screen, Section } from "../../ui/screen.tsx";
import { Loading } from "../../ui/state-view.tsx";
import { t } from "../../ui/text.ts";
import { reportFailure } from "../../ui/toast.tsx";
import { useViewer } from "../../ui/viewer.ts";
import { CODE, SCAN } from "./icons.ts";
import { MeetingList } from "./meeting-list.tsx";
import { FileActions } from "./open-file.tsx";

export { fetchWhatMeetingsNeed };

function LackedLessons(): JSX.Element {
  const state = useWatch("lackedLessons", () => undefined);
  const keep = (lessonId: string): void => reportFailure(run("keepLesson", { lessonId }));
  return (
    <Show when={readyValue(state())?.length}>
      <div class="section">
        <Notice icon="alert">{t.nearby.lacked}</Notice>
        <ul class="list">
          <For each={readyValue(state())}>
            {(lesson) => (
              <Row
                href={`/lessons/${encodeURIComponent(lesson.id)}`}
                icon="play"
                title={lesson.title}
                detail={lesson.isComing ? t.nearby.coming : formatBytes(lesson.size)}
                action={
                  !lesson.isComing && (
                    <Button tone="quiet" icon="download" onClick={() => keep(lesson.id)}>
                      {t.playing.download}
                    </Button>
                  )
                }
              />
            )}
          </For>
        </ul>
      </div>
    </Show>
  );
}

export default function NearbyScreen(): JSX.Element {
  const { wifi, file } = t.nearby;
  const { access } = useViewer();
  const state = useWatch("nearbyStatus", () => undefined);
  const carried = (): number => readyValue(state())?.carrying.changes ?? 0;
  const [isPreparing, setPreparing] = createSignal(true);
  reportFailure(ask("prepareNearby", undefined).finally(() => setPreparing(false)));
  return (
    <Screen title={t.nearby.title} back="/more">
      <Show when={carried() > 0}>
        <Notice>{t.nearby.carrying(carried())}</Notice>
      </Show>
      <Show
        when={readyValue(state())?.isReady}
        fallback={
          isPreparing() ? (
            <Loading />
          ) : (
            <Notice icon="offline">{t.nearby.errors["nearby-not-certified"]}</Notice>
          )
        }
      >
        <LackedLessons />
        <Section title={wifi.title}>
          <p class="hint">{wifi.hint}</p>
          <div class="pair">
            <LinkButton href="/nearby/show" icon={CODE} tone={isStaff(access().role) ? "primary" : "plain"}>
              {wifi.show}
            </LinkButton>
            <LinkButton href="/nearby/scan" icon={SCAN} tone={isStaff(access().role) ? "plain" : "primary"}>
              {wifi.scan}
            </LinkButton>
          </div>
          <MeetingList />
        </Section>
        <Section title={file.title}>
          <p class="hint">{file.hint}</p>
          <FileActions />
        </Section>
      </Show>
    </Screen>
  );
}
