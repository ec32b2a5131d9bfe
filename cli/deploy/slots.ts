/** Which slots a deployment binds. No I/O. */

/** Cloudflare gives "about 5,000" bindings a Worker. A slot takes two, and the rest are for variables and the like. */
export const MAX_SLOTS = 2_450;

export interface SlotSurvey {
  /** Slots that the Worker has a binding of, that a space has claimed, or whose database and bucket both exist. */
  existing: number[];
  taken: Set<number>;
  wantedSpare: number;
}

/** Every slot that exists stays. New ones get the lowest free numbers, until enough are spare or the limit is met. */
export function chooseSlots({ existing, taken, wantedSpare }: SlotSurvey): number[] {
  const slots = new Set([...existing, ...taken]);
  const wanted = Math.min(taken.size + wantedSpare, MAX_SLOTS);
  for (let slot = 1; slots.size < wanted; slot++) {
    slots.add(slot);
  }
  return [...slots].sort((a, b) => a - b);
}
