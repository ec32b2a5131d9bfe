/**
 * A large file of the app can also be had in pieces, each compressed by itself, because a browser
 * cannot resume a compressed download. No imports: a service worker uses this file.
 */

/** Before compression. It takes about five seconds at 50 kbit/s. A shorter piece is the last. */
export const PIECE_BYTES = 65_536;

const FILE = /^\/assets\/([\w.-]+\.(?:wasm|js))$/;
const PIECE = /^\/assets\/pieces\/(\d{1,3})(\/.*)$/;

/** Undefined for a file that has no pieces. */
export function piecePath(path: string, index: number): string | undefined {
  return FILE.test(path) ? path.replace(FILE, `/assets/pieces/${index}/$1`) : undefined;
}

export function parsePiecePath(piece: string): { path: string; index: number } | undefined {
  const [, index, name] = PIECE.exec(piece) ?? [];
  const path = `/assets${name}`;
  return FILE.test(path) ? { path, index: Number(index) } : undefined;
}
