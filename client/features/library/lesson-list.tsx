import { For, type JSX, Show } from "solid-js";
import { readyValue, useWatch } from "../../data/index.ts";
import type { LessonCard } from "../../data/library/cards.ts";
import { Icon } from "../../ui/icon.tsx";
import { messageFor, t } from "../../ui/text.ts";
import { Cover } from "../playing/cover.tsx";
import { lessonPath } from "./paths.ts";
import "./library.css";

export function kindOf({ version }: LessonCard): string | undefined {
  return messageFor(t.library.formats, version.format);
}

export function LessonList(props: { lessons: LessonCard[]; page?: string }): JSX.Element {
  const kept = useWatch("keptLessonIds", () => undefined);
  const isKept = (id: string): boolean => readyValue(kept())?.includes(id) ?? false;
  const describe = (lesson: LessonCard): string =>
    [
      kindOf(lesson),
      lesson.subject,
      lesson.percent === 100 && t.library.finished,
      isKept(lesson.id) && t.library.kept,
    ]
      .filter(Boolean)
      .join(t.common.separator);
  return (
    <ul class="list">
      <For each={props.lessons}>
        {(lesson) => (
          <li class="row lesson-row">
            <a href={lessonPath(lesson.id, props.page)}>
              <span class="lesson-thumb" aria-hidden="true">
                <Cover version={lesson.version} />
              </span>
              <span class="grow">
                <strong>
                  <bdi>{lesson.title}</bdi>
                </strong>
                <span class="hint">{describe(lesson)}</span>
                <Show when={lesson.percent !== 100 && lesson.percent}>
                  {(percent) => <progress max={100} value={percent()} aria-label={t.library.progress} />}
                </Show>
              </span>
              <Icon name="next" />
            </a>
          </li>
        )}
      </For>
    </ul>
  );
}
