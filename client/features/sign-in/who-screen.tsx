import { createSignal, For, type JSX, onCleanup, Show } from "solid-js";
import { SECOND } from "../../../shared/durations.ts";
import {
  type Account,
  isTabletPupil,
  needsServer,
  unlock,
  waitBeforeGuess,
} from "../../data/accounts/for-screens.ts";
import { accounts, spaceName } from "../../data/index.ts";
import { Button } from "../../ui/button.tsx";
import { PasswordField } from "../../ui/field.tsx";
import { Form } from "../../ui/form.tsx";
import { LanguagePicker } from "../../ui/language-picker.tsx";
import { Notice } from "../../ui/notice.tsx";
import { t } from "../../ui/text.ts";
import { PicturePad } from "./picture-pad.tsx";
import { SignInForm } from "./sign-in-form.tsx";
import "./who.css";

function Unlock(props: { account: Account }): JSX.Element {
  const [secret, setSecret] = createSignal("");
  const [forgotten, setForgotten] = createSignal(false);
  const [now, setNow] = createSignal(Date.now());
  const ticking = setInterval(() => setNow(Date.now()), SECOND);
  onCleanup(() => clearInterval(ticking));
  const wait = (): number => Math.ceil(waitBeforeGuess(props.account, now()) / SECOND);
  const isPin = (): boolean => props.account.lock?.kind === "pin";
  const attempt = (guess: string): Promise<void> => unlock(props.account.personId, guess);
  return (
    <Show
      when={!forgotten() && !needsServer(props.account)}
      fallback={
        <>
          <Notice>{t.signIn.needsServer}</Notice>
          <SignInForm username={props.account.username} />
        </>
      }
    >
      <Show when={wait() > 0}>
        <Notice icon="clock">{t.signIn.wait(wait())}</Notice>
      </Show>
      <Show
        when={!isTabletPupil(props.account)}
        fallback={<PicturePad disabled={wait() > 0} onChosen={(pictures) => attempt(pictures.join(" "))} />}
      >
        <Form submitLabel={t.signIn.open} disabled={wait() > 0} onSubmit={() => attempt(secret())}>
          <PasswordField
            label={isPin() ? t.signIn.pin : t.common.password}
            value={secret()}
            onValue={setSecret}
            required
            autocomplete="off"
            inputMode={isPin() ? "numeric" : "text"}
          />
        </Form>
        <Button tone="quiet" onClick={() => setForgotten(true)}>
          {t.signIn.forgottenLock}
        </Button>
      </Show>
    </Show>
  );
}

/** The people who are signed in on this device. It needs no link. */
export default function WhoScreen(props: { onSomebodyElse: () => void }): JSX.Element {
  const [chosenId, setChosenId] = createSignal<string>();
  const accountOf = (id: string | undefined): Account | undefined =>
    accounts().all.find(({ personId }) => personId === id);
  const ids = (): string[] =>
    [...accounts().all].sort((a, b) => a.name.localeCompare(b.name)).map(({ personId }) => personId);
  /** Two pupils may have one name. */
  const distinction = (account: Account | undefined): string | null | undefined =>
    accounts().all.filter(({ name }) => name === account?.name).length > 1 ? account?.username : undefined;
  return (
    <main class="who stack">
      <Show
        when={accountOf(chosenId())}
        fallback={
          <>
            <div>
              <p class="hint">
                <bdi>{accounts().tablet?.title ?? spaceName()}</bdi>
              </p>
              <h1>{t.signIn.who}</h1>
            </div>
            <div class="names">
              <For each={ids()}>
                {(id) => (
                  <button type="button" class="card" onClick={() => setChosenId(id)}>
                    <span class="badge" aria-hidden="true">
                      {[...(accountOf(id)?.name.trim() ?? "")][0]?.toUpperCase()}
                    </span>
                    <bdi>{accountOf(id)?.name}</bdi>
                    <bdi class="hint">{distinction(accountOf(id))}</bdi>
                  </button>
                )}
              </For>
            </div>
            <Button icon="plus" onClick={() => props.onSomebodyElse()}>
              {t.signIn.somebodyElse}
            </Button>
            <LanguagePicker />
          </>
        }
      >
        {(account) => (
          <div class="unlock stack">
            <div class="cluster">
              <h1 class="grow">
                <bdi>{account().name}</bdi>
              </h1>
              <Button icon="back" onClick={() => setChosenId(undefined)}>
                {t.common.back}
              </Button>
            </div>
            <Unlock account={account()} />
          </div>
        )}
      </Show>
    </main>
  );
}
