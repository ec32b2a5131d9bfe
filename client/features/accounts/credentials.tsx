import { type Accessor, For, type JSX, Show } from "solid-js";
import type { Credentials, Named } from "../../../shared/accounts/replies.ts";
import { callSignedIn } from "../../data/accounts/for-screens.ts";
import { formatMoment } from "../../ui/format.ts";
import { personPath } from "../../ui/paths.ts";
import { Section } from "../../ui/screen.tsx";
import { t } from "../../ui/text.ts";
import { type Source, TwoTapButton, useServer } from "./from-server.tsx";

interface Props {
  personId: string;
  source: Source<Credentials>;
}

export function useCredentials(personId: Accessor<string>): Source<Credentials> {
  return useServer(() => `/api${personPath(personId())}/credentials`);
}

export function DeviceLine(props: {
  device: Named;
  note?: string | false;
  children: JSX.Element;
}): JSX.Element {
  return (
    <li class="line">
      <span class="grow">
        <strong>
          <bdi>{props.device.name || t.accounts.unknownDevice}</bdi>
        </strong>
        <span class="hint">
          {[props.note, formatMoment(Date.parse(props.device.created))]
            .filter(Boolean)
            .join(t.common.separator)}
        </span>
      </span>
      {props.children}
    </li>
  );
}

function remove({ personId, source }: Props, kind: "devices" | "passkeys", id: string): Promise<void> {
  return callSignedIn("DELETE", `/api${personPath(personId)}/${kind}/${encodeURIComponent(id)}`).then(
    source.reload,
  );
}

export function Passkeys(props: Props): JSX.Element {
  return (
    <Show when={props.source.value()?.passkeys.length}>
      <ul class="list">
        <For each={props.source.value()?.passkeys}>
          {(passkey) => (
            <DeviceLine device={passkey}>
              <TwoTapButton label={t.common.remove} onConfirm={() => remove(props, "passkeys", passkey.id)} />
            </DeviceLine>
          )}
        </For>
      </ul>
    </Show>
  );
}

export function Devices(props: Props): JSX.Element {
  return (
    <Section title={t.accounts.devices}>
      <Show when={props.source.value()?.devices.length} fallback={<p class="hint">{t.accounts.noDevices}</p>}>
        <ul class="list">
          <For each={props.source.value()?.devices}>
            {(device) => (
              <DeviceLine
                device={device}
                note={device.isThis ? t.accounts.thisDevice : device.isTablet && t.accounts.classTablet}
              >
                <Show when={!device.isThis && !device.isTablet}>
                  <TwoTapButton
                    label={t.accounts.revoke}
                    onConfirm={() => remove(props, "devices", device.id)}
                  />
                </Show>
              </DeviceLine>
            )}
          </For>
        </ul>
      </Show>
    </Section>
  );
}
