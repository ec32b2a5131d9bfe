import { useNavigate } from "@solidjs/router";
import { createSignal, type JSX, onCleanup, Show } from "solid-js";
import { Pairing, startMeeting, stayAwake } from "../../data/meeting/for-screens.ts";
import { Button } from "../../ui/button.tsx";
import { explain } from "../../ui/explain.ts";
import { Notice } from "../../ui/notice.tsx";
import { Screen } from "../../ui/screen.tsx";
import { t } from "../../ui/text.ts";
import { ByText, OwnCode } from "./code-parts.tsx";
import { Scanner } from "./scanner.tsx";

/** The guest's side: it scans the first code, and shows the second until the host has connected. */
export default function ScanScreen(): JSX.Element {
  const text = t.nearby.wifi;
  const navigate = useNavigate();
  const [code, setCode] = createSignal<string>();
  const [error, setError] = createSignal<unknown>();
  const [lacksCamera, setLacksCamera] = createSignal(false);
  let waiting: Pairing | undefined;

  function reset(): void {
    waiting?.close();
    waiting = undefined;
    setCode(undefined);
    setError(undefined);
  }

  async function answer(offer: string): Promise<void> {
    reset();
    const pairing = new Pairing();
    waiting = pairing;
    setCode(await pairing.answer(offer));
    void pairing.connected.then(() => {
      if (waiting === pairing) {
        waiting = undefined;
        startMeeting(pairing.connected);
        navigate("/nearby", { replace: true });
      }
    });
  }

  stayAwake();
  onCleanup(reset);
  return (
    <Screen title={text.scan} back="/nearby">
      <Show when={error()}>
        <Notice tone="error">{explain(error())}</Notice>
      </Show>
      <div class="section pairing">
        <h2 aria-live="polite">{code() ? text.showSecond : text.scanFirst}</h2>
        <Show when={!code()} fallback={<OwnCode code={code()} />}>
          <Scanner
            onText={(offer) => answer(offer).catch((failure) => void setError(failure))}
            onSettled={(hasCamera) => setLacksCamera(!hasCamera)}
          />
        </Show>
      </div>
      <ByText isOpen={lacksCamera()} code={code()} onText={code() ? undefined : answer} />
      <Show when={code()}>
        <Button tone="quiet" icon="undo" onClick={reset}>
          {text.again}
        </Button>
      </Show>
    </Screen>
  );
}
