import { type JSX, Show } from "solid-js";
import { readyValue, spaceName, useWatch } from "../../data/index.ts";
import { LinkButton } from "../../ui/button.tsx";
import { Row } from "../../ui/row.tsx";
import { Screen, Section } from "../../ui/screen.tsx";
import { StateView } from "../../ui/state-view.tsx";
import { t } from "../../ui/text.ts";
import { useViewer } from "../../ui/viewer.ts";
import { DueWork } from "../assignments/due-work.tsx";
import { LessonList } from "./lesson-list.tsx";

function Children(): JSX.Element {
  const { access } = useViewer();
  return (
    <Show when={access().role === "guardian"}>
      <ul class="list">
        <Row
          href="/attendance"
          icon="people"
          title={t.library.yourChildren}
          detail={t.library.yourChildrenHint}
        />
      </ul>
    </Show>
  );
}

function CarryOn(): JSX.Element {
  const state = useWatch("lessonsToCarryOn", () => undefined);
  return (
    <Show when={readyValue(state())}>
      {(lessons) => (
        <Section title={t.library.carryOn}>
          <LessonList lessons={lessons()} page="/play" />
        </Section>
      )}
    </Show>
  );
}

function NewLessons(): JSX.Element {
  const state = useWatch("newLessons", () => undefined);
  const subjects = useWatch("librarySubjects", () => undefined);
  const followsAny = (): boolean => readyValue(subjects())?.some((subject) => subject.isFollowed) ?? false;
  return (
    <Section title={t.library.newForYou}>
      <StateView
        state={state()}
        empty={<p class="card">{followsAny() ? t.library.nothingNew : t.library.followHelp}</p>}
      >
        {(lessons) => <LessonList lessons={lessons()} />}
      </StateView>
      <div class="library-actions">
        <LinkButton href="/library/subjects" icon="book">
          {t.library.subjects}
        </LinkButton>
        <LinkButton href="/lessons" icon="play">
          {t.library.allLessons}
        </LinkButton>
      </div>
    </Section>
  );
}

function Bookmarks(): JSX.Element {
  const state = useWatch("bookmarkedLessons", () => undefined);
  return (
    <Show when={readyValue(state())}>
      {(lessons) => (
        <Section title={t.library.bookmarks}>
          <LessonList lessons={lessons()} />
        </Section>
      )}
    </Show>
  );
}

/** Each section watches its own query, and most hide themselves when they have nothing to show. */
export default function LearnerHomeScreen(): JSX.Element {
  return (
    <Screen title={spaceName() || t.common.product}>
      <Children />
      <DueWork />
      <CarryOn />
      <NewLessons />
      <Bookmarks />
    </Screen>
  );
}
