import { useNavigate } from "@solidjs/router";
import { createSignal, type JSX, Show } from "solid-js";
import { activeAccount, signOut, spaceName } from "../../data/index.ts";
import { Button } from "../../ui/button.tsx";
import { Icon } from "../../ui/icon.tsx";
import { Notice } from "../../ui/notice.tsx";
import { Screen } from "../../ui/screen.tsx";
import { t } from "../../ui/text.ts";
import { reportFailure } from "../../ui/toast.tsx";
import { useViewer } from "../../ui/viewer.ts";
import { SignInForm } from "../sign-in/sign-in-form.tsx";
import { OwnCredentials } from "./own-credentials.tsx";
import { Sharing, SwitchPerson } from "./sharing.tsx";

function SignOut(): JSX.Element {
  const navigate = useNavigate();
  const { sync } = useViewer();
  const [warned, setWarned] = createSignal(false);
  const unsent = (): number => (sync()?.waiting ?? 0) + (sync()?.attention ?? 0);

  function leave(): void {
    const account = activeAccount();
    if (unsent() > 0 && !warned()) {
      setWarned(true);
    } else if (account) {
      navigate("/", { replace: true });
      reportFailure(signOut(account));
    }
  }

  return (
    <div class="section">
      <Show when={warned() && unsent() > 0}>
        <Notice tone="error">{t.account.unsent(unsent())}</Notice>
      </Show>
      <Button icon="exit" onClick={leave}>
        {warned() && unsent() > 0 ? t.account.signOutAnyway : t.account.signOut}
      </Button>
      <p class="hint">{t.account.signOutHint}</p>
    </div>
  );
}

export default function AccountScreen(): JSX.Element {
  const { name, access, sync } = useViewer();
  const isExpired = (): boolean => sync()?.obstacle === "signed-out";
  const isOnTablet = (): boolean => activeAccount()?.lock?.kind === "pictures";
  return (
    <Screen title={t.account.title} back="/more">
      <div class="card cluster">
        <span class="badge">
          <Icon name="person" />
        </span>
        <p class="grow">
          <strong>
            <bdi>{name()}</bdi>
          </strong>
          <span class="hint">
            {t.common.roles[access().role]} · <bdi>{spaceName()}</bdi>
          </span>
        </p>
      </div>
      <Show when={!isOnTablet()} fallback={<SwitchPerson />}>
        <Show when={isExpired()}>
          <Notice tone="error">{t.account.expired}</Notice>
          <SignInForm username={activeAccount()?.username} />
        </Show>
        <SignOut />
        <Show when={!isExpired()}>
          <Sharing />
          <OwnCredentials />
        </Show>
      </Show>
    </Screen>
  );
}
