import workerUrl from "./optional-qr-worker.ts?worker&url";

/** The side of the square that the decoder looks at. More costs a cheap phone time, and reads no better. */
const SIDE = 560;

interface Detector {
  detect(source: HTMLVideoElement): Promise<{ rawValue: string }[]>;
}
declare const BarcodeDetector: {
  new (options: { formats: string[] }): Detector;
  getSupportedFormats(): Promise<string[]>;
};

export interface QrReader {
  /** The text of the code in view, if there is one. It rejects if this device cannot read codes. */
  read(video: HTMLVideoElement): Promise<string | undefined>;
  close(): void;
}

/** A phone without Google's services has the class and no formats. */
async function hasOwnReader(): Promise<boolean> {
  try {
    return (await BarcodeDetector.getSupportedFormats()).includes("qr_code");
  } catch {
    return false;
  }
}

/** Has the service worker store the decoder, if this browser will need it. Resolves to whether it is ready. */
export async function fetchQrReader(): Promise<boolean> {
  if (await hasOwnReader()) {
    return true;
  }
  const response = await fetch(workerUrl);
  await response.blob();
  return response.ok && !response.headers.get("Content-Type")?.startsWith("text/html");
}

function workerReader(): QrReader {
  const worker = new Worker(workerUrl, { type: "module" });
  const canvas = new OffscreenCanvas(SIDE, SIDE).getContext("2d", { willReadFrequently: true });
  let isBroken = false;
  let answer: (text?: string) => void = () => undefined;
  worker.onmessage = ({ data }) => answer(data.data ?? undefined);
  worker.onerror = () => {
    isBroken = true;
    answer();
  };
  return {
    read: (video) =>
      new Promise((resolve) => {
        if (isBroken || !canvas) {
          throw new Error("The decoder is not on this device");
        }
        const { videoWidth: width, videoHeight: height } = video;
        const side = Math.min(width, height);
        canvas.drawImage(video, (width - side) / 2, (height - side) / 2, side, side, 0, 0, SIDE, SIDE);
        const data = canvas.getImageData(0, 0, SIDE, SIDE);
        answer = resolve;
        worker.postMessage({ type: "decode", data }, [data.data.buffer]);
      }),
    close: () => worker.terminate(),
  };
}

export async function openQrReader(): Promise<QrReader> {
  if (!(await hasOwnReader())) {
    return workerReader();
  }
  const detector = new BarcodeDetector({ formats: ["qr_code"] });
  return { read: async (video) => (await detector.detect(video))[0]?.rawValue, close: () => undefined };
}
