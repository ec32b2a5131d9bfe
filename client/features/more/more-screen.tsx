import { type JSX, Show } from "solid-js";
import { isStaff } from "../../../shared/access/access.ts";
import type { IconName } from "../../ui/icon.tsx";
import { LanguagePicker } from "../../ui/language-picker.tsx";
import { Row } from "../../ui/row.tsx";
import { Screen } from "../../ui/screen.tsx";
import { t } from "../../ui/text.ts";
import { useViewer } from "../../ui/viewer.ts";
import { NearbyRow } from "../nearby/nearby-row.tsx";

function Item(props: { href: string; icon: IconName; text: { title: string; hint: string } }): JSX.Element {
  return <Row href={props.href} icon={props.icon} title={props.text.title} detail={props.text.hint} />;
}

export default function MoreScreen(): JSX.Element {
  const { access, isAdmin } = useViewer();
  return (
    <Screen title={t.more.title}>
      <LanguagePicker />
      <ul class="list">
        <Item href="/account" icon="person" text={t.more.account} />
        <NearbyRow />
        <Item href="/storage" icon="download" text={t.more.storage} />
        <Show when={isStaff(access().role)}>
          <Item href="/reports" icon="chart" text={t.more.reports} />
          <Item href="/invitations" icon="people" text={t.more.invitations} />
        </Show>
        <Show when={isAdmin()}>
          <Item href="/roster" icon="note" text={t.more.roster} />
          <Item href="/settings" icon="settings" text={t.more.settings} />
          <Item href="/xapi-keys" icon="key" text={t.more.xapiKeys} />
        </Show>
      </ul>
    </Screen>
  );
}
