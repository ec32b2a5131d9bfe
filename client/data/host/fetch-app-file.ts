import { PIECE_BYTES, piecePath } from "../../../shared/api/pieces.ts";
import { SECOND } from "../../../shared/durations.ts";

/** Silence for this long ends a download: a link can drop without a word. */
const PATIENCE = 20 * SECOND;
const PAUSE = 2 * SECOND;
const TRIES_PER_PIECE = 15;

type OnProgress = (bytes: number) => void;

/** The network's own response, once all of it is here: Chromium keeps no compiled code for any other. */
async function fetchWhole(path: string, onProgress: OnProgress): Promise<Response> {
  const controller = new AbortController();
  const watch = (): ReturnType<typeof setTimeout> => setTimeout(() => controller.abort(), PATIENCE);
  let timer = watch();
  try {
    const response = await fetch(path, { signal: controller.signal });
    const { ok, redirected, status, headers, body } = response.clone();
    // A Wi-Fi portal answers everything with a page.
    const isPortal = headers.get("Content-Type")?.startsWith("text/html") && !path.endsWith(".html");
    if (!ok || redirected || isPortal || !body) {
      throw new Error(`${path} answered ${status}`);
    }
    const reader = body.getReader();
    let received = 0;
    for (let read = await reader.read(); !read.done; read = await reader.read()) {
      clearTimeout(timer);
      timer = watch();
      received += read.value.length;
      onProgress(received);
    }
    return response;
  } finally {
    clearTimeout(timer);
  }
}

/**
 * One of the app's own files. If the link breaks part of the way through, the file is fetched in
 * pieces, so that it arrives even where no connection lasts long enough for all of it.
 */
export async function fetchAppFile(
  path: string,
  onProgress: OnProgress = () => undefined,
): Promise<Response> {
  let received = 0;
  try {
    return await fetchWhole(path, (bytes) => {
      received = bytes;
      onProgress(bytes);
    });
  } catch (error) {
    if (received === 0 || !piecePath(path, 0)) {
      throw error;
    }
  }
  const pieces: Blob[] = [];
  for (let failures = 0; ; ) {
    try {
      const response = await fetchWhole(piecePath(path, pieces.length) ?? "", (bytes) =>
        onProgress(pieces.length * PIECE_BYTES + bytes),
      );
      const piece = await response.blob();
      pieces.push(piece);
      failures = 0;
      if (piece.size < PIECE_BYTES) {
        return new Response(new Blob(pieces), response);
      }
    } catch (error) {
      if (++failures === TRIES_PER_PIECE) {
        throw error;
      }
      await new Promise((resolve) => setTimeout(resolve, PAUSE));
    }
  }
}
