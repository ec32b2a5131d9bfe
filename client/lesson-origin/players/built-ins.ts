/** What pdf.js and foliate-js take for granted, and the oldest browsers in docs/browsers.md lack. It runs before them. */

function supply(owner: object, name: string, value: unknown): void {
  if (!(name in owner)) {
    Object.defineProperty(owner, name, { value, writable: true, configurable: true });
  }
}

type KeyOf = (item: unknown, index: number) => unknown;

function groupBy(items: Iterable<unknown>, keyOf: KeyOf): Map<unknown, unknown[]> {
  const groups = new Map<unknown, unknown[]>();
  for (const [index, item] of [...items].entries()) {
    const key = keyOf(item, index);
    groups.set(key, [...(groups.get(key) ?? []), item]);
  }
  return groups;
}

supply(Map, "groupBy", groupBy);
supply(Object, "groupBy", (items: Iterable<unknown>, keyOf: KeyOf) =>
  Object.assign(Object.create(null), Object.fromEntries(groupBy(items, keyOf))),
);
supply(Promise, "withResolvers", () => {
  let settlers = {};
  const promise = new Promise((resolve, reject) => {
    settlers = { resolve, reject };
  });
  return { promise, ...settlers };
});
for (const { prototype } of [Response, Blob]) {
  supply(prototype, "bytes", async function (this: Response | Blob) {
    return new Uint8Array(await this.arrayBuffer());
  });
}
supply(
  ArrayBuffer.prototype,
  "transferToFixedLength",
  function (this: ArrayBuffer, length = this.byteLength) {
    const copy = new Uint8Array(length);
    copy.set(new Uint8Array(this, 0, Math.min(length, this.byteLength)));
    return copy.buffer;
  },
);
supply(Array.prototype, "toSpliced", function (this: unknown[], ...edit: [number, number]) {
  const copy = [...this];
  copy.splice(...edit);
  return copy;
});
