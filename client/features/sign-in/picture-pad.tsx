import { createSignal, For, Index, type JSX, Show } from "solid-js";
import { PICTURES, PICTURES_PER_PASSWORD, type Picture } from "../../../shared/accounts/pictures.ts";
import { IconButton } from "../../ui/button.tsx";
import { explain } from "../../ui/explain.ts";
import { Icon } from "../../ui/icon.tsx";
import { Notice } from "../../ui/notice.tsx";
import { t } from "../../ui/text.ts";
import { Drawing } from "../accounts/drawing.tsx";

/** Needs no reading: three taps fill three places, and the third tries them. */
export function PicturePad(props: {
  disabled: boolean;
  onChosen: (pictures: Picture[]) => Promise<void>;
}): JSX.Element {
  const [chosen, setChosen] = createSignal<Picture[]>([]);
  const [fault, setFault] = createSignal<string>();
  const isFull = (): boolean => chosen().length === PICTURES_PER_PASSWORD;
  const places = (): (Picture | undefined)[] =>
    Array.from({ length: PICTURES_PER_PASSWORD }, (_, index) => chosen()[index]);

  function choose(picture: Picture): void {
    // The pad is not disabled meanwhile, because it would lose the keyboard's focus.
    if (isFull()) {
      return;
    }
    setFault(undefined);
    setChosen([...chosen(), picture]);
    if (isFull()) {
      props.onChosen(chosen()).catch((error: unknown) => {
        setFault(explain(error));
        setChosen([]);
      });
    }
  }

  return (
    <>
      <p>{t.signIn.tapPictures}</p>
      <div class="places" classList={{ wrong: !!fault() }}>
        <Index each={places()}>
          {(picture) => (
            <span>
              <Show when={picture()} fallback={fault() && <Icon name="cross" />}>
                {(name) => <Drawing picture={name()} />}
              </Show>
            </span>
          )}
        </Index>
        <IconButton
          icon="undo"
          label={t.common.undo}
          disabled={chosen().length === 0 || isFull()}
          onClick={() => setChosen(chosen().slice(0, -1))}
        />
      </div>
      <fieldset class="pad" aria-label={t.signIn.tapPictures} disabled={props.disabled}>
        <For each={PICTURES}>
          {(picture) => (
            <button type="button" onClick={() => choose(picture)}>
              <Drawing picture={picture} />
            </button>
          )}
        </For>
      </fieldset>
      <Show
        when={fault()}
        fallback={<p role="status">{chosen().length > 0 && t.signIn.chosen(chosen().length)}</p>}
      >
        <Notice tone="error">{fault()}</Notice>
      </Show>
    </>
  );
}
