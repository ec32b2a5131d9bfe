import { createSignal, type JSX, onCleanup, onMount, Show } from "solid-js";
import { openQrReader } from "../../data/meeting/for-screens.ts";
import { Notice } from "../../ui/notice.tsx";
import { t } from "../../ui/text.ts";

const LOOK_EVERY = 200;
const CAMERA = { video: { facingMode: "environment", width: 1280, height: 720 } };

interface ScannerProps {
  /** Once for each code that comes into view. */
  onText(text: string): Promise<void>;
  /** When the camera is on, or will not be. A browser that may use it gives its real address to a peer. */
  onSettled(hasCamera: boolean): void;
}

export function Scanner(props: ScannerProps): JSX.Element {
  const [hasFailed, setFailed] = createSignal(false);
  const life = new AbortController();
  const atEnd = (release: () => void): void =>
    life.signal.aborted ? release() : life.signal.addEventListener("abort", release);
  let video!: HTMLVideoElement;

  async function scan(): Promise<void> {
    const stream = await navigator.mediaDevices.getUserMedia(CAMERA);
    atEnd(() => stream.getVideoTracks()[0]?.stop());
    video.srcObject = stream;
    const reader = await openQrReader();
    atEnd(reader.close);
    let last: string | undefined;
    if (!life.signal.aborted) {
      props.onSettled(true);
    }
    while (!life.signal.aborted) {
      const text = video.readyState >= video.HAVE_CURRENT_DATA && (await reader.read(video));
      if (text && text !== last && !life.signal.aborted) {
        last = text;
        await props.onText(text);
      }
      await new Promise((resolve) => setTimeout(resolve, LOOK_EVERY));
    }
  }

  onMount(() =>
    scan().catch(() => {
      if (!life.signal.aborted) {
        life.abort();
        setFailed(true);
        props.onSettled(false);
      }
    }),
  );
  onCleanup(() => life.abort());
  return (
    <Show when={!hasFailed()} fallback={<Notice>{t.nearby.wifi.noCamera}</Notice>}>
      <video ref={video} class="viewfinder" autoplay muted playsinline aria-label={t.nearby.wifi.camera} />
    </Show>
  );
}
