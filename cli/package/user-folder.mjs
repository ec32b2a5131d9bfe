// @ts-check
import { homedir } from "node:os";
import { join } from "node:path";

/**
 * Where an installed Daftari may write. Its own folder can be read-only, and an upgrade replaces it.
 * @param {"data" | "cache"} kind
 */
export function userFolder(kind) {
  const { XDG_DATA_HOME, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  if (process.platform === "win32" && LOCALAPPDATA) {
    return join(LOCALAPPDATA, "daftari", kind);
  }
  return kind === "data"
    ? join(XDG_DATA_HOME || join(homedir(), ".local", "share"), "daftari")
    : join(XDG_CACHE_HOME || join(homedir(), ".cache"), "daftari");
}
