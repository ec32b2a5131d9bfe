/** Gives a buffer's memory back now, where the browser can. It would otherwise pile up until a late collection. */
export function free(buffer: ArrayBufferLike): void {
  (buffer as { transfer?(length: number): unknown }).transfer?.(0);
}
