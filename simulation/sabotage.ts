/** Deliberate bugs, put into the product's source as it loads, to show that the simulation can fail. */
import { registerHooks } from "node:module";

export const SABOTAGES: Record<string, { file: string; from: string; to: string }> = {
  "S2: a replaced coordinator is not fenced out": {
    file: "worker/space/term.ts",
    from: "batch([guard, ...statements])",
    to: "batch(statements)",
  },
  "S4: `since` is honoured after permissions change": {
    file: "worker/space/pull.ts",
    from: "access.changed > knownThrough",
    to: "false",
  },
  "S6: a device's own writes are echoed": {
    file: "worker/space/draft.ts",
    from: "!!written?.foreseeable",
    to: "false",
  },
  "S8: a refused change is dropped in silence": {
    file: "client/data/sync/verdicts.ts",
    from: '{ state: "refused", code, reason }',
    to: '{ state: "delivered" }',
  },
  "S9: a time in the future is believed": {
    file: "worker/space/stamps.ts",
    from: "claimOf(change) >= now",
    to: "change.lastModified === undefined",
  },
  "S9: an edit is not stamped after what its author saw": {
    file: "shared/sync/clock.ts",
    from: "Math.max(now, seenLastModified + 1)",
    to: "now",
  },
  "S10: a pull overwrites unsent edits": {
    file: "client/data/sync/layers.ts",
    from: "putRows(store, collection, visible)",
    to: "putRows(store, collection, new Map([...visible, ...[...versions].filter(([, row]) => row?.stored === 0)]))",
  },
  "S11: nothing is sent again after a restore": {
    file: "client/data/sync/restore.ts",
    from: "resendAfter(store, survivor)",
    to: "0",
  },
  "N2: a peer is sent all that the sender may read": {
    file: "client/data/nearby/serve-rows.ts",
    from: "or(...sets.map((reach) => within(collection, reach)))",
    to: "undefined",
  },
  "N4: a carried change is judged with more than its author's permissions": {
    file: "worker/nearby/deliver.ts",
    from: "applyChanges(term, access,",
    to: 'applyChanges(term, { ...access, role: "admin" },',
  },
  "N6: what a peer said outlasts the server's word": {
    file: "client/data/nearby/provisional.ts",
    from: "or(lte(settled, asked), lte(through, commit))",
    to: "lte(through, commit)",
  },
  "N8: a letter's signature is not checked": {
    file: "client/data/nearby/frame.ts",
    from: "!(await isSignedBy(lead.keys, purpose, signed))",
    to: "false",
  },
  "S11: a commit that a carrier named is never vouched for": {
    file: "client/data/sync/round.ts",
    from: 'orAbsent(getState(replica, "alsoSeen"))',
    to: "undefined",
  },
};

/** Call it before the product is imported. */
export function sabotage(name: string): void {
  const change = SABOTAGES[name];
  if (!change) {
    throw new Error(`There is no sabotage called ${name}`);
  }
  registerHooks({
    load(url, context, next) {
      const loaded = next(url, context);
      if (!url.endsWith(change.file)) {
        return loaded;
      }
      const source = String(loaded.source);
      if (!source.includes(change.from)) {
        throw new Error(`${change.file} no longer has "${change.from}": update the sabotage`);
      }
      return { ...loaded, source: source.replace(change.from, change.to) };
    },
  });
}
