import { useLocation } from "@solidjs/router";
import { createEffect, createMemo, type JSX, onCleanup, Show } from "solid-js";
import { isStaff } from "../../shared/access/access.ts";
import { activeAccount, readyValue, spaceName, useWatch } from "../data/index.ts";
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
        within={/^\/(more|reports|account|settings|roster|invitations|devices|storage|xapi-keys)/}
      />
    </nav>
  );
}

/** What surrounds every signed-in screen. */
export function Shell(props: { children?: JSX.Element }): JSX.Element {
  const me = useWatch("me", () => undefined);
  const sync = useWatch("syncStatus", () => undefined);
  watchForOwnErasure(() => readyValue(sync())?.obstacle === "signed-out");
  createEffect(() => {
    const school = readyValue(me())?.school;
    // With neither, the settings have not reached this device yet.
    if (school?.name || school?.language) {
      noteSchoolLanguage(school.language);
    }
  });
  onCleanup(() => toast(undefined));
  return (
    <Show when={readyValue(me())}>
      {(known) => {
        const viewer: Viewer = {
          access: () => known().access,
          name: () => known().name ?? activeAccount()?.name ?? "",
          school: () => known().school,
          schoolName: () => known().school.name ?? spaceName(),
          today: createMemo(() => known().today),
          isAdmin: createMemo(() => known().access.role === "admin"),
          sync: () => readyValue(sync()),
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
