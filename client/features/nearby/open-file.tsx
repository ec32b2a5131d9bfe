import { createSignal, type JSX, Show } from "solid-js";
import { ask, readyValue, useWatch } from "../../data/index.ts";
import { stayAwake } from "../../data/meeting/for-screens.ts";
import type { OpenedBundle } from "../../data/meeting/open-bundle.ts";
import { Button, LinkButton } from "../../ui/button.tsx";
import { explain, explainCode } from "../../ui/explain.ts";
import { Notice } from "../../ui/notice.tsx";
import { t } from "../../ui/text.ts";
import { SEND } from "./icons.ts";

/** What it says appears below the buttons, which on a small screen is out of sight. */
function reveal(element: HTMLElement): void {
  requestAnimationFrame(() => element.scrollIntoView({ block: "nearest" }));
}

function Opening(): JSX.Element {
  const progress = useWatch("openingProgress", () => undefined);
  stayAwake();
  return (
    <div class="card section" ref={reveal}>
      <strong role="status">{t.nearby.file.opening}</strong>
      <progress value={readyValue(progress()) ?? 0} aria-label={t.nearby.file.opening} />
    </div>
  );
}

function Opened(props: OpenedBundle): JSX.Element {
  const text = t.nearby.file;
  const { peer, count, lessons, isReplay, problem, lacking } = props;
  const news = [count > 0 && text.news(count), lessons > 0 && t.nearby.lessonsPassed(lessons)].filter(
    Boolean,
  );
  return (
    <div class="card section" ref={reveal}>
      <div role="status">
        <strong>{text.from(peer.name)}</strong>
        <p>{isReplay ? text.replay : news.join(t.common.separator) || text.noNews}</p>
      </div>
      {peer.isOutdated && <Notice>{t.nearby.outdated}</Notice>}
      {problem && <Notice tone="error">{explainCode(problem, problem)}</Notice>}
      {lacking.length > 0 && <Notice>{t.nearby.lacking(lacking.join(", "))}</Notice>}
      <LinkButton href={`/nearby/send/${encodeURIComponent(peer.id)}`} icon={SEND} tone="primary">
        {text.reply(peer.name)}
      </LinkButton>
    </div>
  );
}

export function FileActions(): JSX.Element {
  const text = t.nearby.file;
  const [isOpening, setOpening] = createSignal(false);
  const [opened, setOpened] = createSignal<OpenedBundle>();
  const [error, setError] = createSignal<unknown>();
  let picker!: HTMLInputElement;

  async function open(): Promise<void> {
    const blob = picker.files?.[0];
    // So that choosing the same file again counts as a choice.
    picker.value = "";
    if (blob) {
      setOpened(undefined);
      setError(undefined);
      setOpening(true);
      await ask("openBundle", { blob }).then(setOpened, setError);
      setOpening(false);
    }
  }

  return (
    <>
      <div class="pair">
        <LinkButton href="/nearby/send" icon={SEND}>
          {text.send}
        </LinkButton>
        <Button icon="download" disabled={isOpening()} onClick={() => picker.click()}>
          {text.open}
        </Button>
      </div>
      <input ref={picker} type="file" hidden onChange={open} />
      <Show when={isOpening()}>
        <Opening />
      </Show>
      <Show when={error()}>
        <div ref={reveal}>
          <Notice tone="error">{explain(error())}</Notice>
        </div>
      </Show>
      <Show when={opened()} keyed>
        {(bundle) => <Opened {...bundle} />}
      </Show>
    </>
  );
}
