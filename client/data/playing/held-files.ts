import { eq } from "drizzle-orm";
import { among } from "../../../shared/collections/columns.ts";
import { Hasher, integrityOf } from "../../../shared/content/integrity.ts";
import { skim } from "../../../shared/content/thrifty-reader.ts";
import { SECOND } from "../../../shared/durations.ts";
import { SerialQueue } from "../../../shared/serial-queue.ts";
import { now, type Store } from "../replica/store.ts";
import type { Disk } from "./disk.ts";
import { type HeldFile, heldFilesTable, listedFilesTable } from "./schema.ts";
import { gapsIn, inOrder, type Span, spanAt } from "./spans.ts";

/** A file of up to this size is hashed in one go, which is far quicker. */
const HASHED_AT_ONCE = 4 * 2 ** 20;
const HASHED_IN_A_STEP = 2 ** 20;
/** A lesson opens hundreds of files at a time, and one commit notes them all. */
const NOTE_USE_AFTER = 2 * SECOND;

export interface KnownFile {
  url: string;
  integrity: string;
  size: number;
}

function pieceName({ name }: Pick<HeldFile, "name">, { start }: Pick<Span, "start">): string {
  return `${name}-${start}`;
}

export async function integrityOfBlob(blob: Blob): Promise<string> {
  if (blob.size <= HASHED_AT_ONCE) {
    return integrityOf(new Uint8Array(await blob.arrayBuffer()));
  }
  const hasher = new Hasher();
  for await (const chunk of skim(blob)) {
    hasher.update(chunk);
    // A chunk that is ready does not yield, and this worker also answers every tap.
    if (hasher.size % HASHED_IN_A_STEP < chunk.length) {
      await new Promise((resolve) => setTimeout(resolve));
    }
  }
  return hasher.integrity();
}

/**
 * The bytes that the device holds. A file is a few pieces, each of which grows at its end, so
 * seeking in a video takes room only for what was fetched. Bytes reach the disk before their row
 * says so, and a row goes before its bytes do: a crash leaves at worst a stray file.
 */
export class HeldFiles {
  readonly disk: Disk;
  private readonly store: Store;
  private readonly turns = new SerialQueue();
  private readonly used = new Set<string>();
  private readonly hashersByName = new Map<string, Hasher>();
  private erased = 0;

  constructor(store: Store, disk: Disk) {
    this.store = store;
    this.disk = disk;
  }

  /** Goes up whenever a file goes. Watchable. */
  get erasures(): number {
    this.store.replica.depend("erasures");
    return this.erased;
  }

  find(integrity: string): HeldFile | undefined {
    const { orm } = this.store.replica;
    return orm.select().from(heldFilesTable).where(eq(heldFilesTable.integrity, integrity)).get();
  }

  /** Stores whichever of these bytes the file does not have yet. Those from a nearby device have no URL. */
  add(
    file: Omit<KnownFile, "url"> & { url: string | null },
    position: number,
    bytes: Uint8Array,
  ): Promise<void> {
    const { integrity, size } = file;
    const host = file.url === null ? null : new URL(file.url).host;
    return this.turns.run(async () => {
      const held = this.find(integrity) ?? {
        integrity,
        name: crypto.randomUUID(),
        size,
        pieces: [],
        bytes: 0,
        verified: false,
        host,
        usedAt: 0,
      };
      const arrived = { start: position, end: Math.min(position + bytes.length, held.size) };
      for (const gap of gapsIn(arrived, held.pieces)) {
        const piece = held.pieces.find(({ end }) => end === gap.start) ?? { ...gap, end: gap.start };
        const part = bytes.subarray(gap.start - position, gap.end - position);
        await this.disk.write(pieceName(held, piece), gap.start - piece.start, part);
        held.pieces = [...held.pieces.filter((other) => other !== piece), { ...piece, end: gap.end }];
        held.bytes += part.length;
        held.verified = this.hashOnArrival(held, gap.start, part);
      }
      // Most files come in one batch, and are spared a second reading and a second commit.
      held.verified ||=
        position === 0 &&
        bytes.length === size &&
        held.pieces.length <= 1 &&
        !this.find(integrity) &&
        (await integrityOf(bytes.slice())) === integrity;
      this.put({ ...held, host: held.host === host ? host : null, usedAt: now(this.store) });
    });
  }

  /**
   * Stores a file whose hash or size no sitemap gives, and notes both wherever its URL is listed.
   * Returns undefined, and stores nothing, if it does not have the `expected` hash.
   */
  async addUnknown(
    url: string,
    expected: string | null,
    fill: (write: (position: number, bytes: Uint8Array) => Promise<void>) => Promise<void>,
  ): Promise<KnownFile | undefined> {
    const name = crypto.randomUUID();
    const piece = pieceName({ name }, { start: 0 });
    try {
      await this.turns.run(() => this.disk.write(piece, 0, new Uint8Array()));
      await fill((position, bytes) => this.disk.write(piece, position, bytes));
      const blob = (await this.disk.read(piece)) ?? new Blob();
      const known = { integrity: await integrityOfBlob(blob), size: blob.size };
      if (expected !== null && expected !== known.integrity) {
        return undefined;
      }
      if (!this.find(known.integrity)?.verified) {
        await this.remove([known.integrity]);
        const pieces = [{ start: 0, end: blob.size }];
        const usedAt = now(this.store);
        this.put({ ...known, name, pieces, bytes: blob.size, verified: true, host: null, usedAt });
      }
      this.store.replica.orm.update(listedFilesTable).set(known).where(eq(listedFilesTable.url, url)).run();
      return { url, ...known };
    } finally {
      if (!this.store.replica.orm.select().from(heldFilesTable).where(eq(heldFilesTable.name, name)).get()) {
        await this.disk.remove(piece);
      }
    }
  }

  /** Checks a complete file against its hash, and throws it away if it fails. */
  async verify(held: HeldFile): Promise<boolean> {
    const blob = await this.open(held);
    const isGood = blob !== undefined && (await integrityOfBlob(blob)) === held.integrity;
    await this.turns.run(async () => {
      if (this.find(held.integrity)?.name === held.name) {
        await (isGood ? this.put({ ...held, verified: true }) : this.erase([held]));
      }
    });
    return isGood;
  }

  /** A complete file, left on the disk. Undefined, and forgotten, if the disk has lost some of it. */
  async open(held: HeldFile): Promise<Blob | undefined> {
    const blobs: Blob[] = [];
    for (const piece of inOrder(held.pieces)) {
      const blob = await this.disk.read(pieceName(held, piece));
      if (!blob || blob.size < piece.end - piece.start) {
        await this.remove([held.integrity]);
        return undefined;
      }
      blobs.push(blob.slice(0, piece.end - piece.start));
    }
    this.noteUse(held.integrity);
    return new Blob(blobs);
  }

  /** A copy of the held bytes at the start of `span`, from a file that is still being written. */
  copy(integrity: string, span: Span): Promise<Blob | undefined> {
    return this.turns.run(async () => {
      const held = this.find(integrity);
      const piece = held && spanAt(held.pieces, span.start);
      if (!piece) {
        return undefined;
      }
      const blob = await this.disk.read(pieceName(held, piece));
      if (!blob || blob.size < piece.end - piece.start) {
        await this.erase([held]);
        return undefined;
      }
      this.noteUse(integrity);
      const part = blob.slice(span.start - piece.start, Math.min(span.end, piece.end) - piece.start);
      return new Blob([await part.arrayBuffer()]);
    });
  }

  remove(integrities: string[]): Promise<void> {
    const isNamed = among(heldFilesTable.integrity, integrities);
    const { orm } = this.store.replica;
    return this.turns.run(() => this.erase(orm.select().from(heldFilesTable).where(isNamed).all()));
  }

  /** Mends what a crash or the browser left: bytes with no row, and rows with no bytes. */
  reconcile(): Promise<void> {
    return this.turns.run(async () => {
      const strays = new Set(await this.disk.names());
      const rows = this.store.replica.orm.select().from(heldFilesTable).all();
      await this.erase(
        rows.filter(
          (held) => held.pieces.filter((piece) => !strays.delete(pieceName(held, piece))).length > 0,
        ),
      );
      for (const name of strays) {
        await this.disk.remove(name);
      }
    });
  }

  /** A large file that arrives in order is hashed as it does. True when that has borne all of it out. */
  private hashOnArrival({ name, size, integrity }: HeldFile, position: number, bytes: Uint8Array): boolean {
    const hasher = position === 0 && size > HASHED_AT_ONCE ? new Hasher() : this.hashersByName.get(name);
    this.hashersByName.delete(name);
    if (hasher?.size !== position) {
      return false;
    }
    hasher.update(bytes);
    if (hasher.size < size) {
      this.hashersByName.set(name, hasher);
    }
    return hasher.size === size && hasher.integrity() === integrity;
  }

  private put(held: HeldFile): void {
    const { orm } = this.store.replica;
    orm
      .insert(heldFilesTable)
      .values(held)
      .onConflictDoUpdate({ target: heldFilesTable.integrity, set: held })
      .run();
  }

  private async erase(files: HeldFile[]): Promise<void> {
    const integrities = files.map(({ integrity }) => integrity);
    this.store.replica.orm.delete(heldFilesTable).where(among(heldFilesTable.integrity, integrities)).run();
    this.erased += files.length;
    this.store.replica.touch("erasures");
    for (const held of files) {
      this.hashersByName.delete(held.name);
      for (const piece of held.pieces) {
        await this.disk.remove(pieceName(held, piece));
      }
    }
  }

  private noteUse(integrity: string): void {
    if (this.used.size === 0) {
      this.store.timers.after(NOTE_USE_AFTER, () => {
        const wereUsed = among(heldFilesTable.integrity, [...this.used]);
        this.used.clear();
        try {
          this.store.replica.orm
            .update(heldFilesTable)
            .set({ usedAt: now(this.store) })
            .where(wereUsed)
            .run();
        } catch {
          // On a full device the order of eviction is only a little less exact.
        }
      });
    }
    this.used.add(integrity);
  }
}
