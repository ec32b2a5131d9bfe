import { createSignal, For, type JSX, onCleanup, Show } from "solid-js";
import { newCode } from "../../../shared/accounts/codes.ts";
import type { Card } from "../../../shared/accounts/replies.ts";
import { LIMITS } from "../../../shared/limits.ts";
import { callSignedIn } from "../../data/accounts/for-screens.ts";
import { spaceName } from "../../data/index.ts";
import { Button } from "../../ui/button.tsx";
import { SelectField } from "../../ui/field.tsx";
import { Form } from "../../ui/form.tsx";
import { Notice } from "../../ui/notice.tsx";
import { classPath, personPath, useId } from "../../ui/paths.ts";
import { Screen } from "../../ui/screen.tsx";
import { t } from "../../ui/text.ts";
import { Drawings } from "./drawing.tsx";

function SignInCard(props: { card: Card; password: string | undefined }): JSX.Element {
  return (
    <li class="card stack">
      <h2>
        <bdi>{props.card.name}</bdi>
      </h2>
      <p class="hint">
        <bdi>{spaceName()}</bdi> · <bdi>{location.host}</bdi>
      </p>
      <dl class="facts">
        <div>
          <dt>{t.common.username}</dt>
          <dd dir="auto">{props.card.username}</dd>
        </div>
        <Show when={props.password || props.card.hasPassword}>
          <div>
            <dt>{t.common.password}</dt>
            <dd>{props.password ?? t.accounts.cards.unchanged}</dd>
          </div>
        </Show>
      </dl>
      <Drawings pictures={props.card.pictures} />
    </li>
  );
}

export default function CardsScreen(): JSX.Element {
  const text = t.accounts.cards;
  const id = useId();
  const [choice, setChoice] = createSignal("missing");
  const [cards, setCards] = createSignal<Card[]>();
  const [passwords, setPasswords] = createSignal<Record<string, string>>({});
  const [isDone, setDone] = createSignal(false);
  const due = (): Card[] =>
    (cards() ?? []).filter(
      ({ hasPassword }) => choice() === "all" || (choice() === "missing" && !hasPassword),
    );
  let isOpen = true;
  document.documentElement.classList.add("printing-cards");
  onCleanup(() => {
    isOpen = false;
    document.documentElement.classList.remove("printing-cards");
  });

  /** If the link drops, the passwords set so far are kept, and another try does the rest. */
  async function make(): Promise<void> {
    setCards(
      cards() ?? (await callSignedIn<{ cards: Card[] }>("POST", `/api${classPath(id(), "/cards")}`)).cards,
    );
    for (const card of due()) {
      // Nobody would ever see a password that was set after this screen had closed.
      if (isOpen && !passwords()[card.id]) {
        const password = newCode(LIMITS.passwordMinLength).toLowerCase();
        await callSignedIn("PUT", `/api${personPath(card.id)}/password`, { password });
        setPasswords({ ...passwords(), [card.id]: password });
      }
    }
    setDone(true);
  }

  return (
    <Screen title={text.title} back={classPath(id(), "/settings")}>
      <Show
        when={isDone()}
        fallback={
          <Form submitLabel={text.make} icon="key" onSubmit={make}>
            <p>{text.lead}</p>
            <SelectField
              label={text.passwords}
              hint={choice() === "all" ? text.allWarning : undefined}
              value={choice()}
              onValue={setChoice}
              options={Object.entries(text.choices).map(([value, label]) => ({ value, label }))}
            />
            <Show when={cards()}>
              <progress aria-label={text.title} value={Object.keys(passwords()).length} max={due().length} />
            </Show>
          </Form>
        }
      >
        <Show when={cards()?.length} fallback={<Notice>{text.none}</Notice>}>
          <Show when={Object.keys(passwords()).length > 0}>
            <Notice>{text.printNow}</Notice>
          </Show>
          <Button tone="primary" icon="print" onClick={() => print()}>
            {t.reports.print}
          </Button>
          <ul class="sign-in-cards">
            <For each={cards()}>{(card) => <SignInCard card={card} password={passwords()[card.id]} />}</For>
          </ul>
        </Show>
      </Show>
    </Screen>
  );
}
