import { useSearchParams } from "@solidjs/router";
import { createEffect, createSignal, For, type JSX, on, Show } from "solid-js";
import { isStaff } from "../../../shared/access/access.ts";
import { readyValue, useWatch } from "../../data/index.ts";
import type { Shelf } from "../../data/library/lessons.ts";
import { Button, LinkButton } from "../../ui/button.tsx";
import { TextField } from "../../ui/field.tsx";
import { Icon } from "../../ui/icon.tsx";
import { Blank } from "../../ui/notice.tsx";
import { Row } from "../../ui/row.tsx";
import { Screen } from "../../ui/screen.tsx";
import { StateView } from "../../ui/state-view.tsx";
import { t } from "../../ui/text.ts";
import { useViewer } from "../../ui/viewer.ts";
import { PendingUploads } from "../publishing/pending-uploads.tsx";
import { FOLDER, UPLOAD } from "./icons.ts";
import { LessonList } from "./lesson-list.tsx";
import { folderPath, useParameter, withQuery } from "./paths.ts";

const PAGE = 40;

function Subjects(props: { chosen?: string; onChoose: (subject?: string) => void }): JSX.Element {
  const subjects = useWatch("librarySubjects", () => undefined);
  return (
    <Show when={readyValue(subjects())}>
      {(all) => (
        <div class="subject-chips">
          <For each={[{ id: undefined, title: t.library.allSubjects }, ...all()]}>
            {(subject) => (
              <button
                type="button"
                class="chip"
                aria-pressed={props.chosen === subject.id}
                onClick={() => props.onChoose(subject.id)}
              >
                <bdi>{subject.title}</bdi>
              </button>
            )}
          </For>
        </div>
      )}
    </Show>
  );
}

function Contents(props: { shelf: Shelf; onMore: () => void }): JSX.Element {
  return (
    <>
      <Show when={props.shelf.folders.length > 0}>
        <ul class="list">
          <For each={props.shelf.folders}>
            {(folder) => (
              <Row
                href={folderPath(folder.id)}
                icon={FOLDER}
                title={folder.title}
                detail={t.library.lessons(folder.lessons)}
              />
            )}
          </For>
        </ul>
      </Show>
      <Show when={props.shelf.lessons.length > 0}>
        <LessonList lessons={props.shelf.lessons} />
      </Show>
      <Show when={props.shelf.hasMore}>
        <Button onClick={() => props.onMore()}>{t.library.showMore}</Button>
      </Show>
    </>
  );
}

export default function LessonsScreen(): JSX.Element {
  const { access } = useViewer();
  // In the address, so that the back button returns to the same results.
  const [, setParameters] = useSearchParams();
  const [folderId, subject, search] = [useParameter("folder"), useParameter("subject"), useParameter("q")];
  const [limit, setLimit] = createSignal(PAGE);
  createEffect(on([folderId, subject, search], () => setLimit(PAGE)));

  // The address follows the typing a moment late, and must not write an older text back.
  const [typed, setTyped] = createSignal(search() ?? "");
  createEffect(on(search, (q) => document.activeElement instanceof HTMLInputElement || setTyped(q ?? "")));
  function type(q: string): void {
    setTyped(q);
    setParameters({ q }, { replace: true });
  }

  const open = useWatch("libraryFolder", () => ({ id: folderId() ?? "" }));
  const folder = (): { id: string; title: string; parentId: string | null } | undefined => readyValue(open());
  const shelf = useWatch(
    "libraryShelf",
    () => ({ folderId: folderId(), subject: subject(), search: search()?.trim(), limit: limit() }),
    { isEmpty: ({ folders, lessons }) => folders.length + lessons.length === 0, keepPrevious: true },
  );
  const isLooking = (): boolean => !!(subject() || search()?.trim());
  const manages = (): boolean => isStaff(access().role) && !isLooking();

  return (
    <Screen
      title={(!isLooking() && folder()?.title) || t.library.title}
      back={folder() && folderPath(folder()?.parentId)}
    >
      <TextField type="search" label={t.library.search} value={typed()} onValue={type}>
        <Icon name="search" />
      </TextField>
      <Show when={!folder() || isLooking()}>
        <Subjects chosen={subject()} onChoose={(id) => setParameters({ subject: id }, { replace: true })} />
      </Show>
      <Show when={manages()}>
        <div class="library-actions">
          <LinkButton href={withQuery("/publish", { folder: folder()?.id })} icon={UPLOAD} tone="primary">
            {t.library.upload}
          </LinkButton>
          <LinkButton href={withQuery("/catalogues", { folder: folder()?.id })} icon="globe">
            {t.library.findOnline}
          </LinkButton>
        </div>
        <PendingUploads />
      </Show>
      <StateView
        state={shelf()}
        empty={
          <Show
            when={!isLooking()}
            fallback={<Blank icon="search" title={t.library.noMatch} text={t.library.noMatchHelp} />}
          >
            <Blank
              icon="play"
              title={t.library.none}
              text={manages() ? t.library.noneForStaff : t.library.noneForPupil}
            />
          </Show>
        }
      >
        {(found) => <Contents shelf={found()} onMore={() => setLimit(limit() + PAGE)} />}
      </StateView>
      <Show when={manages()}>
        <div class="library-actions">
          <LinkButton href={withQuery("/library/new-folder", { folder: folder()?.id })} icon={FOLDER}>
            {t.library.newFolder}
          </LinkButton>
          <Show
            when={folder()}
            fallback={
              <LinkButton href="/library/deleted" icon="trash">
                {t.library.deletedTitle}
              </LinkButton>
            }
          >
            {(shown) => (
              <LinkButton href={`/library/folders/${encodeURIComponent(shown().id)}`} icon="pencil">
                {t.library.editFolder}
              </LinkButton>
            )}
          </Show>
        </div>
      </Show>
    </Screen>
  );
}
