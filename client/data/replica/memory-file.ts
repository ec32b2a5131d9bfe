import type { OpenFile } from "./wasm-files.ts";

/** Half of one of SQLite's own pages. Devices hold records of this size, so it cannot change. */
const PAGE_BYTES = 4096;

/** A file in memory, as whole pages. `beforeChange` hears of each page that is about to change or go, and may throw. */
export class MemoryFile implements OpenFile {
  private readonly pages: Uint8Array[];
  private readonly beforeChange: (index: number) => void;

  constructor(pages: Uint8Array[], beforeChange: (index: number) => void) {
    this.pages = pages;
    this.beforeChange = beforeChange;
  }

  read(into: Uint8Array, at: number): number {
    const length = Math.max(0, Math.min(into.length, this.size() - at));
    this.eachPart(at, length, (part, done) => into.set(part, done));
    return length;
  }

  write(bytes: Uint8Array, at: number): void {
    while (this.size() < at + bytes.length) {
      this.beforeChange(this.pages.length);
      this.pages.push(new Uint8Array(PAGE_BYTES));
    }
    this.eachPart(at, bytes.length, (part, done, index) => {
      // A rollback or a vacuum writes many pages just as they were.
      if (part.some((byte, offset) => byte !== bytes[done + offset])) {
        this.beforeChange(index);
        part.set(bytes.subarray(done, done + part.length));
      }
    });
  }

  truncate(size: number): void {
    while (this.size() - PAGE_BYTES >= size) {
      this.beforeChange(this.pages.length - 1);
      this.pages.pop();
    }
  }

  flush(): void {
    // Whoever owns the pages saves them.
  }

  size(): number {
    return this.pages.length * PAGE_BYTES;
  }

  private eachPart(
    at: number,
    length: number,
    visit: (part: Uint8Array, done: number, index: number) => void,
  ): void {
    for (let done = 0; done < length; ) {
      const index = Math.floor((at + done) / PAGE_BYTES);
      const start = (at + done) % PAGE_BYTES;
      const part = (this.pages[index] as Uint8Array).subarray(start, start + length - done);
      visit(part, done, index);
      done += part.length;
    }
  }
}
