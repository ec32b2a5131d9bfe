import { runInNewContext } from "node:vm";
import type { Plugin } from "vite";

/** The script that qr-scanner would start from a `blob:` URL, which the app's security policy forbids. */
function scriptIn(code: string): string {
  const [, literal] = /new Blob\(\[(`.*`)\]\)/s.exec(code) ?? [];
  if (!literal) {
    throw new Error("This version of qr-scanner does not hold its decoder as text");
  }
  return runInNewContext(literal);
}

/** Makes importing qr-scanner's worker file run its decoder, so that it is a worker of our own origin. */
export function qrDecoder(): Plugin {
  return {
    name: "daftari-qr-decoder",
    enforce: "pre",
    transform: (code, id) =>
      id.endsWith("qr-scanner-worker.min.js")
        ? { code: scriptIn(code), map: null, moduleSideEffects: true }
        : undefined,
  };
}
