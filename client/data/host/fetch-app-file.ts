import { PIECE_BYTES, piecePath } from "../../../shared/api/pieces.ts";
import { SECOND } from "../../../shared/durations.ts";

/** Silence for this long ends a download: a link can drop without a word. */
const PATIENCE = 20 * SECOND;
const PAUSE = 2 * SECOND;
const TRIES_PER_PIECE = 15;

type OnProgress = (bytes: number) => void;

async function fetchWhole(path: string, onProgress: OnProgress): Promise<[Blob, Headers]> {
  const controller = new AbortController();
  const watch = (): ReturnType<typeof setTimeout> => setTimeout(() => controller.abort(), PATIENCE);
  let timer = watch();
  try {
    const { ok, redirected, status, headers, body } = await fetch(path, { signal: controller.signal });
    // A Wi-Fi portal answers everything with a page.
    const isPortal = headers.get("Content-Type")?.startsWith("text/html") && !path.endsWith(".html");
    if (!ok || redirected || isPortal || !body) {
      throw new Error(`${path} answered ${status}`);
    }
    const reader = body.getReader();
    const chunks: BlobPart[] = [];
    let received = 0;
    for (let read = await reader.read(); !read.done; read = await reader.read()) {
      clearTimeout(timer);
      timer = watch();
      chunks.push(read.value);
      received += read.value.length;
      onProgress(received);
    }
    return [new Blob(chunks), headers];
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
    const [body, headers] = await fetchWhole(path, (bytes) => {
      received = bytes;
      onProgress(bytes);
    });
    return new Response(body, { headers });
  } catch (error) {
    if (received === 0 || !piecePath(path, 0)) {
      throw error;
    }
  }
  const pieces: Blob[] = [];
  for (let failures = 0; ; ) {
    try {
      const [piece, headers] = await fetchWhole(piecePath(path, pieces.length) ?? "", (bytes) =>
        onProgress(pieces.length * PIECE_BYTES + bytes),
      );
      pieces.push(piece);
      failures = 0;
      if (piece.size < PIECE_BYTES) {
        return new Response(new Blob(pieces), { headers });
      }
    } catch (error) {
      if (++failures === TRIES_PER_PIECE) {
        throw error;
      }
      await new Promise((resolve) => setTimeout(resolve, PAUSE));
    }
  }
}
