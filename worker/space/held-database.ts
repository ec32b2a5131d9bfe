import { moved } from "../http/problem.ts";

/**
 * A coordinator's hold on its slot's database. Once it lets go, a request that is still running can
 * neither read nor write there, however long it lives and whoever has the slot next.
 */
export class HeldDatabase {
  readonly d1: D1Database;
  /** As D1 reported it with the last transaction. */
  bytes = 0;
  isReleased: boolean;

  constructor(bound: D1Database, isReleased: boolean) {
    this.isReleased = isReleased;
    const held = (): D1Database => {
      if (this.isReleased) {
        throw moved();
      }
      return bound;
    };
    const d1: Pick<D1Database, "prepare" | "batch"> = {
      prepare: (query) => held().prepare(query),
      batch: async <T>(statements: D1PreparedStatement[]) => {
        const results = await held().batch<T>(statements);
        this.bytes = results.at(-1)?.meta.size_after ?? this.bytes;
        return results;
      },
    };
    this.d1 = d1 as D1Database;
  }
}
