/**
 * SQLite's own WebAssembly build, called through its C interface. The script that comes with it covers all of
 * that interface and a POSIX file system, and is 45 kB that every phone would fetch once and run at each start.
 */
import type { SQLITE_FUNCTIONS } from "../../../shared/sql/sqlite-functions.ts";

type Functions = Record<(typeof SQLITE_FUNCTIONS)[number], (...values: (number | bigint)[]) => number>;
export type Callback = (...values: never[]) => number;

const PAGE = 65_536;
const ENOSYS = 52;
/** WebAssembly's codes for 32-bit and 64-bit integers. */
const I32 = 0x7f;
const I64 = 0x7e;

const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** A module that exports the one function that it imports, which gives a JavaScript function a C type. */
function adapterFor(signature: string): WebAssembly.Module {
  const type = [
    1,
    0x60,
    signature.length,
    ...[...signature].map((each) => (each === "j" ? I64 : I32)),
    1,
    I32,
  ];
  const header = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
  const importAndExport = [2, 5, 1, 0, 0, 0, 0, 7, 4, 1, 0, 0, 0];
  return new WebAssembly.Module(Uint8Array.from([...header, 1, type.length, ...type, ...importAndExport]));
}

export class WasmSqlite {
  readonly c: Functions;
  private readonly memory: WebAssembly.Memory;
  private readonly table: WebAssembly.Table;
  private readonly adapters = new Map<string, WebAssembly.Module>();
  private heap = new Uint8Array();

  private constructor({ exports }: WebAssembly.Instance, memory: WebAssembly.Memory) {
    this.c = exports as Functions;
    this.memory = memory;
    this.table = exports.__indirect_function_table as WebAssembly.Table;
    this.c.__wasm_call_ctors();
  }

  static async start(module: WebAssembly.Module): Promise<WasmSqlite> {
    const memory = new WebAssembly.Memory({ initial: 128, maximum: 32_768 });
    const grow = (size: number): boolean => {
      try {
        // A megabyte to spare, so that it does not grow a page at a time.
        memory.grow(Math.ceil(((size >>> 0) - memory.buffer.byteLength) / PAGE) + 16);
        return true;
      } catch {
        return false;
      }
    };
    const imports: WebAssembly.Imports = {};
    // The rest are system calls, for the Unix files and local time that the replica never uses.
    for (const { module: from, name } of WebAssembly.Module.imports(module)) {
      imports[from] ??= {};
      imports[from][name] = () => (from === "env" ? -ENOSYS : ENOSYS);
    }
    const env = { ...imports.env, memory, emscripten_resize_heap: grow };
    return new WasmSqlite(await WebAssembly.instantiate(module, { ...imports, env }), memory);
  }

  /** Any call into SQLite can grow the memory, which empties every earlier view of it. */
  get bytes(): Uint8Array<ArrayBuffer> {
    if (this.heap.length === 0) {
      this.heap = new Uint8Array(this.memory.buffer);
    }
    return this.heap;
  }

  get view(): DataView {
    return new DataView(this.memory.buffer);
  }

  /** Without a length, the text ends at its zero. */
  textAt(pointer: number, length = this.bytes.indexOf(0, pointer) - pointer): string {
    return decoder.decode(this.bytes.subarray(pointer, pointer + length));
  }

  /** Copies bytes into SQLite's memory, with a zero after them. The caller frees them. */
  copyIn(value: string | Uint8Array): [pointer: number, length: number] {
    const bytes = typeof value === "string" ? encoder.encode(value) : value;
    const pointer = this.c.malloc(bytes.length + 1);
    if (!pointer) {
      throw new Error("SQLite is out of memory");
    }
    this.bytes.set(bytes, pointer);
    this.bytes[pointer + bytes.length] = 0;
    return [pointer, bytes.length];
  }

  /** A lasting C struct, whose members are all integers or pointers. */
  struct(members: number[]): number {
    return this.copyIn(new Uint8Array(Int32Array.from(members).buffer))[0];
  }

  /** A C pointer to `callback`. Each letter of `signature` is a parameter: `i` of 32 bits, `j` of 64. */
  pointerTo(signature: string, callback: Callback): number {
    const adapter = this.adapters.get(signature) ?? adapterFor(signature);
    this.adapters.set(signature, adapter);
    const pointer = this.table.grow(1);
    this.table.set(pointer, new WebAssembly.Instance(adapter, { "": { "": callback } }).exports[""]);
    return pointer;
  }
}
