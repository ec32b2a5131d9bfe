import { createSignal, type JSX, onCleanup, Show } from "solid-js";
import { noteActivity, Pairing, startMeeting, stayAwake } from "../../data/meeting/for-screens.ts";
import { Button } from "../../ui/button.tsx";
import { explain } from "../../ui/explain.ts";
import { Notice } from "../../ui/notice.tsx";
import { Screen } from "../../ui/screen.tsx";
import { t } from "../../ui/text.ts";
import { toast } from "../../ui/toast.tsx";
import { ByText, OwnCode } from "./code-parts.tsx";
import { MeetingList } from "./meeting-list.tsx";
import { Scanner } from "./scanner.tsx";

/** The host's side. Each answer is followed by a new code, so a teacher connects a class without a tap. */
export default function ShowScreen(): JSX.Element {
  const text = t.nearby.wifi;
  const [code, setCode] = createSignal<string>();
  const [error, setError] = createSignal<unknown>();
  const [lacksCamera, setLacksCamera] = createSignal(false);
  let waiting: Pairing | undefined;

  async function renew(): Promise<void> {
    waiting?.close();
    setCode(undefined);
    setError(undefined);
    const pairing = new Pairing();
    waiting = pairing;
    const offer = await pairing.offer();
    if (waiting === pairing) {
      setCode(offer);
    }
  }
  const startAgain = (): void => void renew().catch(setError);

  async function accept(answer: string): Promise<void> {
    const pairing = waiting;
    await pairing?.accept(answer);
    if (pairing && pairing === waiting) {
      waiting = undefined;
      startMeeting(pairing.connectSoon());
      noteActivity();
      toast({ text: text.scanned });
      startAgain();
    }
  }

  stayAwake();
  onCleanup(() => {
    waiting?.close();
    waiting = undefined;
  });
  return (
    <Screen title={text.show} back="/nearby">
      <Show when={error()}>
        <Notice tone="error">{explain(error())}</Notice>
      </Show>
      <div class="section pairing both">
        <h2>{text.showFirst}</h2>
        <OwnCode code={code()} />
        <h2>{text.scanSecond}</h2>
        <Scanner
          onText={(answer) => accept(answer).catch((failure) => void setError(failure))}
          onSettled={(hasCamera) => {
            setLacksCamera(!hasCamera);
            return waiting ?? startAgain();
          }}
        />
      </div>
      <MeetingList />
      <ByText isOpen={lacksCamera()} code={code()} onText={accept} />
      <Button tone="quiet" icon="undo" onClick={startAgain}>
        {text.again}
      </Button>
    </Screen>
  );
}
