import { type Folder, folderNamed } from "../storage/folder.ts";

/** Where the bytes of lessons lie. */
export interface Disk extends Omit<Folder, "write"> {
  write(name: string, position: number, bytes: Uint8Array): Promise<void>;
  /** For the whole origin, the replica and the app included. */
  room(): Promise<{ used: number; free: number }>;
}

export function browserDisk(): Disk {
  return {
    ...folderNamed("lesson-files"),
    async room() {
      // Safari before 17 gives no estimate.
      const { usage = 0, quota = Number.MAX_SAFE_INTEGER } = (await navigator.storage.estimate?.()) ?? {};
      return { used: usage, free: Math.max(0, quota - usage) };
    },
  };
}
