import { For, type JSX } from "solid-js";
import { readyValue, useWatch } from "../../data/index.ts";
import { formatMoment } from "../../ui/format.ts";
import { Row } from "../../ui/row.tsx";
import { Screen, Section } from "../../ui/screen.tsx";
import { t } from "../../ui/text.ts";

export default function AddresseesScreen(): JSX.Element {
  const text = t.nearby.file;
  const state = useWatch("nearbyStatus", () => undefined);
  const peers = () => [...(readyValue(state())?.peers ?? [])].sort((a, b) => a.name.localeCompare(b.name));
  return (
    <Screen title={text.send} back="/nearby">
      <Section title={text.who}>
        <ul class="list">
          <For each={peers()}>
            {(peer) => (
              <Row
                href={`/nearby/send/${encodeURIComponent(peer.id)}`}
                title={peer.name}
                detail={peer.answers > 0 ? text.hasAnswers : formatMoment(peer.met)}
              />
            )}
          </For>
          <Row
            href="/nearby/send/anybody"
            icon="plus"
            title={text.anybody.title}
            detail={text.anybody.hint}
          />
          <Row href="/nearby/send/school" icon="saved" title={text.school.title} detail={text.school.hint} />
        </ul>
        <p class="hint">{text.notListed}</p>
      </Section>
    </Screen>
  );
}
