import { createSignal, For, type JSX, Show } from "solid-js";
import { useWatch } from "../../data/index.ts";
import { LinkButton } from "../../ui/button.tsx";
import { TextField } from "../../ui/field.tsx";
import { Icon } from "../../ui/icon.tsx";
import { Blank } from "../../ui/notice.tsx";
import { personPath } from "../../ui/paths.ts";
import { Row } from "../../ui/row.tsx";
import { Screen } from "../../ui/screen.tsx";
import { createSearch } from "../../ui/search.ts";
import { StateView } from "../../ui/state-view.tsx";
import { t } from "../../ui/text.ts";
import { useViewer } from "../../ui/viewer.ts";
import { FIRST_WINDOW, VirtualList } from "../../ui/virtual-list.tsx";

const FILTERS = ["all", "student", "teacher", "guardian", "admin", "archived"] as const;
const TEACHERS_FILTERS = ["all", "student", "teacher"] as const;

export default function PeopleScreen(): JSX.Element {
  const { isAdmin } = useViewer();
  const [filter, setFilter] = createSignal<(typeof FILTERS)[number]>("all");
  const { typed, search, type } = createSearch();
  const [window, setWindow] = createSignal(FIRST_WINDOW);
  const state = useWatch(
    "peopleWindow",
    () => {
      const role = filter();
      return {
        role: role === "all" || role === "archived" ? undefined : role,
        archived: role === "archived",
        search: search(),
        ...window(),
      };
    },
    { isEmpty: ({ total }) => total === 0, keepPrevious: true },
  );

  return (
    <Screen title={t.people.title}>
      <Show when={isAdmin()}>
        <LinkButton href="/new-person" icon="plus" tone="primary">
          {t.people.add}
        </LinkButton>
      </Show>
      <TextField type="search" label={t.people.search} value={typed()} onValue={type}>
        <Icon name="search" />
      </TextField>
      <div class="cluster">
        <For each={isAdmin() ? FILTERS : TEACHERS_FILTERS}>
          {(each) => (
            <button
              type="button"
              class="chip"
              aria-pressed={filter() === each}
              onClick={() => setFilter(each)}
            >
              {t.people.filters[each]}
            </button>
          )}
        </For>
      </div>
      <StateView
        state={state()}
        empty={<Blank icon="search" title={t.people.none} text={t.people.noneHelp} />}
      >
        {(found) => (
          <VirtualList
            label={t.people.title}
            total={found().total}
            start={found().start}
            onWindow={setWindow}
          >
            <For each={found().people}>
              {(person) => (
                <Row
                  href={personPath(person.id)}
                  title={person.name}
                  detail={[t.common.roles[person.role], person.username]
                    .filter(Boolean)
                    .join(t.common.separator)}
                />
              )}
            </For>
          </VirtualList>
        )}
      </StateView>
    </Screen>
  );
}
