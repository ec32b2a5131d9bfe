/** Reads what a phone was sent by a peer, and checks it against the model's own idea of who may read what. */
import { type Bytes, payloadOf, unseal } from "../../shared/nearby/jose.ts";
import { decodeCompact } from "../../shared/wire/compact.ts";
import type { Cells } from "../disk.ts";
import type { Handset } from "../handset.ts";
import { classesOf, KEYS, nameOf, readSchool, roleOf, rowsOf, type School, type Table } from "./school.ts";

const HEAD_BYTES = 25;

interface Told {
  collection: string;
  record: Cells;
}
interface Letter {
  parts: { to: string; rows: Told[]; carry: { changes?: Told[] }[] }[];
}

/** A certificate tells of an earlier time, so a peer is held to the most that its user has ever been allowed. */
export class Privileges {
  private readonly held = new Set<string>();

  observe(school: School): void {
    for (const { id } of rowsOf(school, "people")) {
      const role = roleOf(school, id);
      const taught = role === "student" ? [] : classesOf(school, id, "teacher");
      this.held.add(`${id} is ${role}`);
      taught.forEach((classId) => void this.held.add(`${id} teaches ${classId}`));
      classesOf(school, id, "student").forEach((classId) => void this.held.add(`${id} learns ${classId}`));
    }
  }

  /** The records in a letter that their reader may not see. */
  async leaksIn(letter: Bytes, from: Handset, to: Handset): Promise<string[]> {
    const signed = await unseal(await to.keyring(), letter.slice(HEAD_BYTES));
    const { parts } = decodeCompact(payloadOf(signed as Bytes), 1e7) as Letter;
    const shown = readSchool(from.disk);
    return parts.flatMap(({ to: reader, rows, carry }) =>
      [...rows, ...carry.flatMap(({ changes = [] }) => changes)]
        .filter(({ collection }) => collection in KEYS)
        .filter(({ collection, record }) => !this.allows(reader, collection as Table, record, shown))
        .map(({ collection, record }) => `${nameOf(collection as Table, record)} to ${reader}`),
    );
  }

  private allows(reader: string, table: Table, record: Cells, shown: School): boolean {
    const cells = { ...shown.get(nameOf(table, record))?.cells, ...record };
    const teaches = (classId: unknown): boolean => this.held.has(`${reader} teaches ${classId}`);
    const rules = {
      people: () => cells.id === reader || classesOf(shown, cells.id).some(teaches),
      classes: () => teaches(cells.id) || this.held.has(`${reader} learns ${cells.id}`),
      enrollments: () => cells.personId === reader || teaches(cells.classId),
      attendance: () => cells.personId === reader || teaches(cells.classId),
    };
    return this.held.has(`${reader} is admin`) || rules[table]();
  }
}
