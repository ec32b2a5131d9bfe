import { useNavigate } from "@solidjs/router";
import { type JSX, Show } from "solid-js";
import { isStaff } from "../../../shared/access/access.ts";
import { run } from "../../data/index.ts";
import type { LessonDetails } from "../../data/library/lessons.ts";
import { Button, LinkButton } from "../../ui/button.tsx";
import { Switch } from "../../ui/field.tsx";
import { formatBytes } from "../../ui/format.ts";
import { Section } from "../../ui/screen.tsx";
import { t } from "../../ui/text.ts";
import { reportFailure, toast } from "../../ui/toast.tsx";
import { useViewer } from "../../ui/viewer.ts";
import { Cover } from "../playing/cover.tsx";
import { KeepOffline } from "../playing/keep-offline.tsx";
import { BOOKMARK, UPLOAD } from "./icons.ts";
import { LessonFrame } from "./lesson-frame.tsx";
import { kindOf } from "./lesson-list.tsx";
import { folderPath, lessonPath, withQuery } from "./paths.ts";

function languageName(tag: string): string | undefined {
  try {
    return new Intl.DisplayNames(t.language, { type: "language" }).of(tag);
  } catch {
    return tag;
  }
}

function Manage(props: { lesson: LessonDetails }): JSX.Element {
  const navigate = useNavigate();
  const otherHost = (): string | undefined => /^https?:\/\/([^/]+)/.exec(props.lesson.version.sitemap)?.[1];

  async function remove(): Promise<void> {
    const { id, title, folderId } = props.lesson;
    await run("saveLesson", { id, deleted: true });
    navigate(folderPath(folderId), { replace: true });
    toast({ text: t.library.deleted(title), undo: () => run("saveLesson", { id, deleted: false }) });
  }

  return (
    <Section title={t.library.forStaff}>
      <Show when={otherHost()}>{(host) => <p class="hint">{t.library.livesOn(host())}</p>}</Show>
      <LinkButton href={withQuery("/new-work", { lesson: props.lesson.id })} icon="people">
        {t.assignments.assign}
      </LinkButton>
      <div class="library-actions">
        <LinkButton href={lessonPath(props.lesson.id, "/edit")} icon="pencil">
          {t.library.editOrMove}
        </LinkButton>
        <LinkButton href={withQuery("/publish", { lesson: props.lesson.id })} icon={UPLOAD}>
          {t.library.newVersion}
        </LinkButton>
      </div>
      <div class="card">
        <Switch
          label={t.library.public}
          hint={props.lesson.isPublic ? t.library.publicHint : t.library.privateHint}
          on={props.lesson.isPublic}
          onChange={(isPublic) => reportFailure(run("saveLesson", { id: props.lesson.id, isPublic }))}
        />
      </div>
      <Button tone="danger" icon="trash" onClick={() => reportFailure(remove())}>
        {t.library.deleteLesson}
      </Button>
    </Section>
  );
}

function Details(props: { lesson: LessonDetails }): JSX.Element {
  const { access } = useViewer();
  const facts = (): string => {
    const { subject, language, version } = props.lesson;
    return [kindOf(props.lesson), subject, language && languageName(language), formatBytes(version.size)]
      .filter(Boolean)
      .join(t.common.separator);
  };
  const isBegun = (): boolean => props.lesson.percent !== null && props.lesson.percent < 100;
  const toggleBookmark = (): void =>
    reportFailure(run("setBookmark", { lessonId: props.lesson.id, on: !props.lesson.isBookmarked }));
  return (
    <>
      <div class="lesson-heading">
        <span class="lesson-thumb" aria-hidden="true">
          <Cover version={props.lesson.version} />
        </span>
        <div class="grow">
          <h2 dir="auto">{props.lesson.title}</h2>
          <span class="hint">{facts()}</span>
        </div>
      </div>
      <div class="library-actions">
        <LinkButton href={lessonPath(props.lesson.id, "/play")} icon="play" tone="primary">
          {isBegun() ? t.library.carryOn : t.library.open}
        </LinkButton>
        <Button icon={props.lesson.isBookmarked ? "check" : BOOKMARK} onClick={toggleBookmark}>
          {props.lesson.isBookmarked ? t.library.bookmarked : t.library.bookmark}
        </Button>
      </div>
      <KeepOffline lessonId={props.lesson.id} />
      <Show when={props.lesson.description}>
        <p dir="auto">{props.lesson.description}</p>
      </Show>
      <Show when={isStaff(access().role)}>
        <Manage lesson={props.lesson} />
      </Show>
    </>
  );
}

export default function LessonScreen(): JSX.Element {
  return (
    <LessonFrame title={t.library.lesson} back={(lesson) => folderPath(lesson.folderId)}>
      {(lesson) => <Details lesson={lesson()} />}
    </LessonFrame>
  );
}
