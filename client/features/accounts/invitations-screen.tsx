import { For, type JSX, Show } from "solid-js";
import { showCode } from "../../../shared/accounts/codes.ts";
import type { Invitation, Invitations } from "../../../shared/accounts/replies.ts";
import { callSignedIn } from "../../data/accounts/for-screens.ts";
import { Button } from "../../ui/button.tsx";
import { formatMoment } from "../../ui/format.ts";
import { Screen, Section } from "../../ui/screen.tsx";
import { t } from "../../ui/text.ts";
import { reportFailure, toast } from "../../ui/toast.tsx";
import { QrCode } from "../nearby/qr-code.tsx";
import { FromServer, TwoTapButton, useServer } from "./from-server.tsx";
import { InvitationForm } from "./invitation-form.tsx";

function InvitationCard(props: { invitation: Invitation; onWithdraw: () => Promise<void> }): JSX.Element {
  const text = t.accounts.invitations;
  const { code, role, classTitle, expires, joins, needsApproval } = props.invitation;
  const link = `${location.origin}/join#${code}`;
  const copy = async (): Promise<void> => {
    await navigator.clipboard.writeText(link);
    toast({ text: text.copied });
  };
  return (
    <div class="card stack invitation">
      <strong>
        <bdi>{t.signIn.joinAs(t.common.roles[role], classTitle)}</bdi>
      </strong>
      <p class="hint">
        {[
          text.until(formatMoment(Date.parse(expires))),
          text.joins(joins),
          needsApproval && text.withApproval,
        ]
          .filter(Boolean)
          .join(t.common.separator)}
      </p>
      <QrCode text={link} label={text.qr} />
      <p class="code">{showCode(code)}</p>
      <p class="hint address">{link}</p>
      <div class="cluster">
        <Button icon="note" onClick={() => reportFailure(copy())}>
          {text.copy}
        </Button>
        <TwoTapButton label={text.withdraw} onConfirm={props.onWithdraw} />
      </div>
    </div>
  );
}

export default function InvitationsScreen(): JSX.Element {
  const text = t.accounts.invitations;
  const source = useServer<Invitations>(() => "/api/invitations");
  const act = (method: string, path: string): Promise<void> => callSignedIn(method, path).then(source.reload);
  const showNew = async (): Promise<void> => {
    const before = source.value()?.invitations.map(({ code }) => code);
    await source.reload();
    const index = source.value()?.invitations.findIndex(({ code }) => !before?.includes(code)) ?? 0;
    document.querySelectorAll(".invitation")[index]?.scrollIntoView();
  };
  return (
    <Screen title={text.title} back="/more">
      <FromServer source={source}>
        {(known) => (
          <>
            <Show when={known().requests.length > 0}>
              <Section title={text.waiting}>
                <For each={known().requests}>
                  {({ id, name, username, role, classTitle }) => (
                    <div class="card stack">
                      <p class="grow">
                        <strong>
                          <bdi>{name}</bdi>
                        </strong>
                        <span class="hint">
                          <bdi>{username}</bdi> ·{" "}
                          <bdi>{t.signIn.joinAs(t.common.roles[role], classTitle)}</bdi>
                        </span>
                      </p>
                      <div class="cluster">
                        <Button
                          tone="primary"
                          icon="check"
                          onClick={() => reportFailure(act("POST", `/api/join-requests/${id}/approval`))}
                        >
                          {text.approve}
                        </Button>
                        <TwoTapButton
                          label={text.decline}
                          onConfirm={() => act("DELETE", `/api/join-requests/${id}`)}
                        />
                      </div>
                    </div>
                  )}
                </For>
              </Section>
            </Show>
            <Show when={known().invitations.some(({ needsApproval }) => needsApproval)}>
              <Button icon="sync" onClick={() => void source.reload()}>
                {text.refresh}
              </Button>
            </Show>
            <InvitationForm onMade={showNew} />
            <Show when={known().invitations.length > 0}>
              <Section title={text.open}>
                <For each={known().invitations}>
                  {(invitation) => (
                    <InvitationCard
                      invitation={invitation}
                      onWithdraw={() => act("DELETE", `/api/invitations/${invitation.code}`)}
                    />
                  )}
                </For>
              </Section>
            </Show>
          </>
        )}
      </FromServer>
    </Screen>
  );
}
