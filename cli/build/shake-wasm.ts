/**
 * Tree shaking for a WebAssembly module. A function that cannot be reached keeps its number and loses its
 * body, so no live code is rewritten. Whatever is in the function table counts as reachable.
 */
const SECTION = { exports: 7, start: 8, elements: 9, code: 10 };
const FUNCTION = 0;
/** No locals, `unreachable`, `end`. */
const EMPTY_BODY = Uint8Array.of(0, 0x00, 0x0b);

class Reader {
  private readonly bytes: Uint8Array;
  private at = 0;

  constructor(bytes: Uint8Array) {
    this.bytes = bytes;
  }

  get isDone(): boolean {
    return this.at >= this.bytes.length;
  }

  take(length: number): Uint8Array {
    this.at += length;
    return this.bytes.subarray(this.at - length, this.at);
  }

  byte(): number {
    return this.bytes[this.at++] ?? 0;
  }

  /** LEB128. It also steps over a signed number. */
  number(): number {
    const byte = this.byte();
    return byte < 128 ? byte : byte - 128 + 128 * this.number();
  }

  sized(): Uint8Array {
    return this.take(this.number());
  }

  list<T>(item: () => T): T[] {
    return Array.from({ length: this.number() }, item);
  }
}

function number(value: number): number[] {
  return value < 128 ? [value] : [(value % 128) + 128, ...number(Math.floor(value / 128))];
}

function sized(bytes: Uint8Array): Buffer {
  return Buffer.concat([Uint8Array.from(number(bytes.length)), bytes]);
}

function list(items: Uint8Array[]): Buffer {
  return Buffer.concat([Uint8Array.from(number(items.length)), ...items]);
}

/** From one opcode to another, how many numbers follow it. */
const OPERANDS: [first: number, last: number, numbers: number][] = [
  [0x00, 0x01, 0],
  [0x02, 0x04, 1],
  [0x05, 0x05, 0],
  [0x0b, 0x0b, 0],
  [0x0c, 0x0d, 1],
  [0x0f, 0x0f, 0],
  [0x11, 0x11, 2],
  [0x1a, 0x1b, 0],
  [0x20, 0x26, 1],
  [0x28, 0x3e, 2],
  [0x3f, 0x42, 1],
  [0x45, 0xc4, 0],
  // After the prefix 0xfc: saturating conversions, `memory.copy` and `memory.fill`.
  [0xfc00, 0xfc07, 0],
  [0xfc0a, 0xfc0a, 2],
  [0xfc0b, 0xfc0b, 1],
];

function calleesOf(body: Uint8Array): number[] {
  const code = new Reader(body);
  const callees: number[] = [];
  code.list(() => [code.number(), code.byte()]);
  while (!code.isDone) {
    const byte = code.byte();
    const opcode = byte === 0xfc ? 0xfc00 + code.number() : byte;
    if (opcode === 0x10) {
      callees.push(code.number());
    } else if (opcode === 0x0e) {
      code.list(() => code.number());
      code.number();
    } else if (opcode === 0x43 || opcode === 0x44) {
      code.take(opcode === 0x43 ? 4 : 8);
    } else {
      const operands = OPERANDS.find(([first, last]) => opcode >= first && opcode <= last);
      if (!operands) {
        throw new Error(`The module has an instruction that is not known here: 0x${opcode.toString(16)}`);
      }
      for (let left = operands[2]; left > 0; left--) {
        code.number();
      }
    }
  }
  return callees;
}

function functionsInTable(elements: Reader): number[] {
  const segment = (): number[] => {
    const [kind, constant, , end] = [elements.byte(), elements.byte(), elements.number(), elements.byte()];
    if (kind !== 0 || constant !== 0x41 || end !== 0x0b) {
      throw new Error("The module fills its table in a way that is not known here");
    }
    return elements.list(() => elements.number());
  };
  return elements.list(segment).flat();
}

/** The same module, exporting only these functions. */
export function shakeWasm(wasm: Uint8Array<ArrayBuffer>, wanted: readonly string[]): Buffer {
  const file = new Reader(wasm);
  const header = file.take(8);
  const sections: { id: number; content: Uint8Array }[] = [];
  while (!file.isDone) {
    sections.push({ id: file.byte(), content: file.sized() });
  }
  const read = (id: number): Reader =>
    new Reader(sections.find((section) => section.id === id)?.content ?? new Uint8Array());
  const [exports, code, start] = [read(SECTION.exports), read(SECTION.code), read(SECTION.start)];
  const kept = exports
    .list(() => ({ name: Buffer.from(exports.sized()), kind: exports.byte(), index: exports.number() }))
    .filter(({ name, kind }) => kind !== FUNCTION || wanted.includes(String(name)));
  const missing = wanted.filter((each) => !kept.some(({ name }) => String(name) === each));
  if (missing.length > 0) {
    throw new Error(`The module does not export ${missing.join(", ")}`);
  }
  // Imported functions are numbered first, and have no bodies.
  const imported = WebAssembly.Module.imports(new WebAssembly.Module(wasm)).filter(
    ({ kind }) => kind === "function",
  ).length;
  const bodies = code.list(() => code.sized());
  const live = new Set([
    ...kept.filter(({ kind }) => kind === FUNCTION).map(({ index }) => index),
    ...functionsInTable(read(SECTION.elements)),
    ...(start.isDone ? [] : [start.number()]),
  ]);
  for (const index of live) {
    for (const callee of calleesOf(bodies[index - imported] ?? EMPTY_BODY)) {
      live.add(callee);
    }
  }
  const replaced: Record<number, Uint8Array> = {
    [SECTION.exports]: list(
      kept.map(({ name, kind, index }) =>
        Buffer.concat([sized(name), Uint8Array.of(kind, ...number(index))]),
      ),
    ),
    [SECTION.code]: list(bodies.map((body, index) => sized(live.has(index + imported) ? body : EMPTY_BODY))),
  };
  return Buffer.concat([
    header,
    ...sections.flatMap(({ id, content }) => [Uint8Array.of(id), sized(replaced[id] ?? content)]),
  ]);
}
