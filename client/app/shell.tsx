import { useLocation } from "@solidjs/router";
import { type Accessor, createEffect, createMemo, type JSX, on, onCleanup, Show } from "solid-js";
import { isStaff } from "../../shared/access/access.ts";
import { localDayOf } from "../../shared/text/days.ts";
import {
  activeAccount,
  readyValue,
  replicaStatus,
  type ScreenState,
  spaceName,
  useWatch,
} from "../data/index.ts";
import type { Me, SyncStatus } from "../data/repositories/sync.ts";
import { getReadyToMeet } from "../features/nearby/ready-to-meet.ts";
import { watchForOtherSpace } from "../features/school/other-space.ts";
import { watchForOwnErasure } from "../features/school/own-erasure.ts";
import { Brand } from "../ui/brand.tsx";
import { Icon, type IconName } from "../ui/icon.tsx";
import { noteSchoolLanguage } from "../ui/speak.ts";
import { t } from "../ui/text.ts";
import { Toasts, toast } from "../ui/toast.tsx";
import { useViewer, type Viewer, ViewerContext } from "../ui/viewer.ts";

function NavLink(props: { href: string; icon: IconName; label: string; within: RegExp }): JSX.Element {
  const location = useLocation();
  return (
    <a href={props.href} aria-current={props.within.test(location.pathname) ? "page" : undefined}>
      <Icon name={props.icon} />
      {props.label}
    </a>
  );
}

function Nav(): JSX.Element {
  const { access } = useViewer();
  return (
    <nav class="nav" aria-label={t.common.mainMenu}>
      <Brand />
      <Show
        when={isStaff(access().role)}
        fallback={<NavLink href="/" icon="home" label={t.more.home} within={/^\/($|work)/} />}
      >
        <NavLink
          href="/"
          icon="book"
          label={t.classes.title}
          within={/^\/($|classes|new-class|work|new-work)/}
        />
      </Show>
      <NavLink
        href="/lessons"
        icon="play"
        label={t.more.lessons}
        within={/^\/(lessons|library|publish|catalogues)/}
      />
      <Show
        when={isStaff(access().role)}
        fallback={
          <NavLink href="/attendance" icon="checks" label={t.register.attendance} within={/^\/attendance/} />
        }
      >
        <NavLink href="/people" icon="people" label={t.people.title} within={/^\/(people|new-person)/} />
      </Show>
      <NavLink href="/sync" icon="sync" label={t.sync.title} within={/^\/sync/} />
      <NavLink
        href="/more"
        icon="more"
        label={t.more.title}
        within={/^\/(more|nearby|reports|account|settings|roster|invitations|devices|storage|xapi-keys)/}
      />
    </nav>
  );
}

/** Enough to draw a frame by while the replica opens. The replica's own answer comes before any row does. */
function guessedViewer(): Me | undefined {
  const account = activeAccount();
  const school = {
    name: null,
    language: null,
    timeZone: null,
    listed: null,
    showsChecklist: null,
    schoolDays: [],
  };
  return account && { access: account.access, name: account.name, school, today: localDayOf(Date.now()) };
}

function watchSync(): Accessor<ScreenState<SyncStatus>> {
  watchForOtherSpace();
  return useWatch("syncStatus", () => undefined);
}

/** What surrounds every signed-in screen. */
export function Shell(props: { children?: JSX.Element }): JSX.Element {
  const me = useWatch("me", () => undefined);
  const hasAnswered = createMemo(() => me().kind !== "loading");
  // Asked for only then, so that these queries wait behind those of the first screen.
  const status = createMemo(on(hasAnswered, (isOpen) => isOpen && watchSync()));
  const sync = (): SyncStatus | undefined => {
    const state = status();
    return state ? readyValue(state()) : undefined;
  };
  watchForOwnErasure(() => sync()?.obstacle === "signed-out");
  getReadyToMeet(() => sync()?.obstacle);
  createEffect(() => {
    const school = readyValue(me())?.school;
    // With neither, the settings have not reached this device yet.
    if (school?.name || school?.language) {
      noteSchoolLanguage(school.language);
    }
  });
  onCleanup(() => toast(undefined));
  const location = useLocation();
  const openedOn = location.pathname;
  const guess = replicaStatus().kind === "ready" ? undefined : guessedViewer();
  return (
    <Show when={readyValue(me()) ?? (me().kind === "loading" && location.pathname === openedOn && guess)}>
      {(known) => {
        const viewer: Viewer = {
          access: () => known().access,
          name: () => known().name ?? activeAccount()?.name ?? "",
          school: () => known().school,
          schoolName: () => known().school.name ?? spaceName(),
          today: createMemo(() => known().today),
          isAdmin: createMemo(() => known().access.role === "admin"),
          sync,
        };
        return (
          <ViewerContext.Provider value={viewer}>
            {props.children}
            <Nav />
            <Toasts />
          </ViewerContext.Provider>
        );
      }}
    </Show>
  );
}
