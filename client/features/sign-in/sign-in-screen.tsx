import { createEffect, createSignal, type JSX, lazy, Match, Show, Switch } from "solid-js";
import { accounts, spaceName } from "../../data/index.ts";
import { Button } from "../../ui/button.tsx";
import { Form } from "../../ui/form.tsx";
import { Masthead } from "../../ui/masthead.tsx";
import { t } from "../../ui/text.ts";
import { Preparing } from "./preparing.tsx";
import { SignInForm } from "./sign-in-form.tsx";

// A first visit needs none of these.
const WhoScreen = lazy(() => import("./who-screen.tsx"));
const JoinForm = lazy(() => import("./join-form.tsx"));
const RecoveryForm = lazy(() => import("./recovery-form.tsx"));

type Way = "who" | "password" | "join" | "recovery";

export function SignInScreen(): JSX.Element {
  createEffect(() => {
    document.title = t.common.product;
  });
  const [chosen, setWay] = createSignal<Way | undefined>(location.pathname === "/join" ? "join" : undefined);
  const first = (): Way => (accounts().all.length > 0 ? "who" : "password");
  const way = (): Way => chosen() ?? first();
  return (
    <Show when={way() !== "who"} fallback={<WhoScreen onSomebodyElse={() => setWay("password")} />}>
      <main class="lone stack">
        <Masthead />
        <h1>
          <bdi>{spaceName() || t.signIn.title}</bdi>
        </h1>
        <Switch>
          <Match when={way() === "join"}>
            <JoinForm />
          </Match>
          <Match when={way() === "recovery"}>
            <RecoveryForm />
          </Match>
          <Match when={way() === "password"}>
            <p>{t.signIn.lead}</p>
            <SignInForm />
            <Show when={"PublicKeyCredential" in window}>
              <Form
                submitLabel={t.signIn.passkey}
                icon="key"
                minor
                onSubmit={async () => (await import("./passkeys.ts")).signInByPasskey()}
              >
                {null}
              </Form>
            </Show>
            <Button icon="plus" onClick={() => setWay("join")}>
              {t.signIn.join}
            </Button>
            <p class="hint">{t.signIn.forgotten}</p>
            <Button tone="quiet" onClick={() => setWay("recovery")}>
              {t.signIn.recover}
            </Button>
          </Match>
        </Switch>
        <Show when={way() !== first()}>
          <Button tone="quiet" icon="back" onClick={() => setWay(undefined)}>
            {t.common.back}
          </Button>
        </Show>
        <Preparing />
      </main>
    </Show>
  );
}
