import { DataError } from "../data-error.ts";

/** Only a worker has these, so the page's types lack them. It is the only way to write that Safari has had for long. */
export interface AccessHandle {
  read(into: Uint8Array, options: { at: number }): number;
  write(bytes: Uint8Array, options: { at: number }): number;
  truncate(size: number): void;
  flush(): void;
  getSize(): number;
  close(): void;
}
type FileInWorker = FileSystemFileHandle & { createSyncAccessHandle?(): Promise<AccessHandle> };

export async function openHandle(file: FileInWorker): Promise<AccessHandle> {
  const handle = await file.createSyncAccessHandle?.();
  // Before Chrome 108 these methods gave promises, which SQLite cannot wait for.
  if (typeof handle?.getSize() !== "number") {
    throw new DataError("no-storage", "This browser's OPFS is not synchronous");
  }
  return handle;
}

export function writeAll(handle: AccessHandle, bytes: Uint8Array, at: number): void {
  if (handle.write(bytes, { at }) !== bytes.length) {
    throw new DOMException("Only a part was written", "QuotaExceededError");
  }
}

/** Fails with `no-storage` where the browser has no OPFS, or keeps it from this window. */
export async function openOpfsFolder(name: string): Promise<FileSystemDirectoryHandle> {
  let root: FileSystemDirectoryHandle;
  try {
    root = await navigator.storage.getDirectory();
  } catch (error) {
    throw new DataError("no-storage", String(error));
  }
  return root.getDirectoryHandle(name, { create: true });
}
