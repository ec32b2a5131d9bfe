import type { RowPage, RowsWanted } from "../../shared/backup/protocol.ts";
import type { Term } from "../space/term.ts";
import { beginSnapshot, endSnapshot, readSnapshot, requireSnapshot } from "./snapshots.ts";
import { readPage, shapeOf } from "./tables.ts";

export const backupProcedures = {
  beginSnapshot,
  requireSnapshot,
  readSnapshot,
  endSnapshot,

  /** A table as it is now, for the space that is about to replace this one. */
  async readTable({ database }: Term, { table, after }: RowsWanted): Promise<RowPage> {
    return readPage(database, await shapeOf(database, table), after);
  },
};
