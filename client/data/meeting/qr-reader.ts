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

interface Decoder {
  decode(picture: ImageData): Promise<string | undefined>;
  close(): void;
}

function startDecoder(): Decoder {
  const worker = new Worker(new URL("./optional-qr-worker.ts", import.meta.url), { type: "module" });
  let failure: Error | undefined;
  let abandon: (error: Error) => void = () => undefined;
  worker.onerror = () => {
    failure = new Error("The decoder is not on this device");
    abandon(failure);
  };
  return {
    decode: (data) =>
      new Promise((resolve, reject) => {
        if (failure) {
          throw failure;
        }
        abandon = reject;
        worker.onmessage = (answer) => resolve(answer.data.data ?? undefined);
        worker.postMessage({ type: "decode", data }, [data.data.buffer]);
      }),
    close: () => worker.terminate(),
  };
}

/** If this browser will need the decoder, runs it once, which has the service worker store it. */
export async function fetchQrReader(): Promise<void> {
  if (!(await hasOwnReader())) {
    const { decode, close } = startDecoder();
    await decode(new ImageData(8, 8)).finally(close);
  }
}

function workerReader(): QrReader {
  const { decode, close } = startDecoder();
  const pen = new OffscreenCanvas(SIDE, SIDE).getContext("2d", { willReadFrequently: true });
  async function read(video: HTMLVideoElement): Promise<string | undefined> {
    const { videoWidth: width, videoHeight: height } = video;
    const side = Math.min(width, height);
    pen?.drawImage(video, (width - side) / 2, (height - side) / 2, side, side, 0, 0, SIDE, SIDE);
    return pen ? decode(pen.getImageData(0, 0, SIDE, SIDE)) : undefined;
  }
  return { read, close };
}

export async function openQrReader(): Promise<QrReader> {
  if (!(await hasOwnReader())) {
    return workerReader();
  }
  const detector = new BarcodeDetector({ formats: ["qr_code"] });
  return { read: async (video) => (await detector.detect(video))[0]?.rawValue, close: () => undefined };
}
