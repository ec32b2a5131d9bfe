/** Copies of chosen files. A page's hold on the original ends when it closes. */
import { type Folder, folderNamed } from "../storage/folder.ts";

const folder = (): Folder => folderNamed("uploads");

export function saveWaitingFile(id: string, blob: Blob): Promise<void> {
  return folder().write(id, 0, blob);
}

export function readWaitingFile(id: string): Promise<Blob | undefined> {
  return folder().read(id);
}

/** It never fails: what is left behind is removed at the next start. */
export function removeWaitingFile(id: string): Promise<void> {
  return folder()
    .remove(id)
    .catch(() => undefined);
}

export function waitingFileIds(): Promise<string[]> {
  return folder().names();
}
