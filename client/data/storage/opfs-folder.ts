import { skim } from "../../../shared/content/thrifty-reader.ts";
import type { Folder } from "./folder.ts";
import { openHandle, openOpfsFolder, writeAll } from "./opfs.ts";

function unlessMissing(error: unknown): undefined {
  if (!(error instanceof DOMException && error.name === "NotFoundError")) {
    throw error;
  }
}

export function opfsFolder(folderName: string): Folder {
  let opened: FileSystemDirectoryHandle | undefined;
  const folder = async (): Promise<FileSystemDirectoryHandle> => {
    opened ??= await openOpfsFolder(folderName);
    return opened;
  };
  return {
    async write(name, position, content) {
      const handle = await openHandle(await (await folder()).getFileHandle(name, { create: true }));
      try {
        let at = position;
        for await (const bytes of content instanceof Blob ? skim(content) : [content]) {
          writeAll(handle, bytes, at);
          at += bytes.length;
        }
        handle.truncate(at);
        handle.flush();
      } finally {
        handle.close();
      }
    },
    read: async (name) => (await (await folder()).getFileHandle(name).catch(unlessMissing))?.getFile(),
    remove: async (name) => (await folder()).removeEntry(name).catch(unlessMissing),
    async names() {
      const names: string[] = [];
      for await (const name of (await folder()).keys()) {
        names.push(name);
      }
      return names;
    },
  };
}
