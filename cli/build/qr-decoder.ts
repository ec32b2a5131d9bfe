import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { runInNewContext } from "node:vm";
import type { Plugin } from "vite";

/** The script that qr-scanner would start from a `blob:` URL, which the app's security policy forbids. */
function decoderScript(): string {
  const code = readFileSync(
    fileURLToPath(import.meta.resolve("qr-scanner/qr-scanner-worker.min.js")),
    "utf8",
  );
  const [, literal] = /new Blob\(\[(`.*`)\]\)/s.exec(code) ?? [];
  if (!literal) {
    throw new Error("This version of qr-scanner does not hold its decoder as text");
  }
  return runInNewContext(literal);
}

/** Makes the decoder a worker of our own origin, in one optional file. */
export function qrDecoder(): Plugin {
  return {
    name: "daftari-qr-decoder",
    enforce: "pre",
    load: (id) => (id.endsWith("optional-qr-worker.ts") ? decoderScript() : undefined),
  };
}
