import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { slimSqlite } from "../../../cli/build/slim-sqlite.ts";
import { REPLICA_MIGRATIONS } from "../../../migrations/replica.ts";
import { asDataError } from "../data-error.ts";
import { migrate } from "./migrate.ts";
import { Replica } from "./replica.ts";
import { wasmConnection } from "./wasm-connection.ts";

const module = new WebAssembly.Module(readFileSync(slimSqlite()));

/** A file that calls `beforeChange` first, and remembers what a power cut would leave of it. */
function fileOf(content = new Uint8Array(), beforeChange = () => {}) {
  let bytes = content.slice();
  const resize = (size) => {
    const next = new Uint8Array(size);
    next.set(bytes.subarray(0, size));
    bytes = next;
  };
  const file = {
    flushed: content,
    written: () => bytes.slice(),
    size: () => bytes.length,
    read(into, at) {
      const part = bytes.subarray(at, at + into.length);
      into.set(part);
      return part.length;
    },
    write(part, at) {
      beforeChange();
      resize(Math.max(bytes.length, at + part.length));
      bytes.set(part, at);
    },
    truncate(size) {
      beforeChange();
      resize(size);
    },
    flush() {
      beforeChange();
      file.flushed = bytes.slice();
    },
  };
  return file;
}

async function open(database = fileOf(), journal = fileOf()) {
  return new Replica(await wasmConnection(module, { database, journal }));
}

const FILL = "insert into notes select printf('%.3000c', 'x') from json_each('[1,2,3,4,5,6,7,8]')";
const lengthsIn = (replica) => String(replica.run("select count(*), sum(length(text)) from notes").rows);

describe("SQLite as it is built for the phone", () => {
  it("gives back each kind of value, and names what it cannot do", async () => {
    const replica = await open();
    const long = "ስም".repeat(2_000_000);
    const values = [null, 0, -7, 2 ** 53 - 1, 0.5, 1e300, "", "\ufeffa\0b 🙂", long, Uint8Array.of(0, 255)];
    for (const value of values) {
      expect(replica.run("select ? as it", [value])).toMatchObject({ columns: ["it"], rows: [[value]] });
    }
    expect(replica.run("select typeof(?), typeof(?), ?, ?", [2 ** 40, 1.5, true, undefined]).rows).toEqual([
      ["integer", "real", 1, null],
    ]);
    expect(Number(replica.run("select unixepoch()").rows[0][0]) / (Date.now() / 1000)).toBeCloseTo(1, 6);
    expect(() => replica.run("select * from nothing_here")).toThrow("no such table: nothing_here");
    expect(() => replica.run("select ?", [1, 2])).toThrow("out of range");
    expect(() => replica.run("select ?", [{}])).toThrow("cannot store this object");
    expect(() => replica.run("select json(?)", ["{"])).toThrow("malformed JSON");
    for (let number = 0; number < 450; number++) {
      expect(replica.run(`select json(?) + ${number % 225}`, ["1"]).rows).toEqual([[1 + (number % 225)]]);
    }
  });

  it("runs every migration, and searches text", async () => {
    const replica = await open();
    migrate(replica, REPLICA_MIGRATIONS);
    replica.run("create virtual table words using fts5(text)");
    expect(replica.run("insert into words values ('Amina Juma'), ('Baraka')").changes).toBe(2);
    expect(replica.run("select text from words('ami*') order by rank").rows).toEqual([["Amina Juma"]]);
    replica.run("vacuum");
    expect(replica.run("pragma integrity_check").rows).toEqual([["ok"]]);
  });

  it("[D3] a power cut at any step leaves all of a commit or none, and all once it has returned", async () => {
    const cuts = [];
    const cut = () => {
      for (const ofDatabase of [database.flushed, database.written()]) {
        cuts.push([ofDatabase, journal.flushed], [ofDatabase, journal.written()]);
      }
    };
    const database = fileOf(undefined, cut);
    const journal = fileOf(undefined, cut);
    const replica = await open(database, journal);
    replica.run("create table notes (text)");
    replica.run(FILL);
    cuts.length = 0;
    replica.transaction(() => [replica.run("update notes set text = 'y'"), replica.run(FILL)]);

    const outcomes = new Set();
    for (const [ofDatabase, ofJournal] of cuts) {
      const reopened = await open(fileOf(ofDatabase), fileOf(ofJournal));
      outcomes.add(`${lengthsIn(reopened)} ${reopened.run("pragma integrity_check").rows}`);
    }
    expect([...outcomes]).toEqual(["8,24000 ok", "16,24008 ok"]);
    expect(lengthsIn(await open(fileOf(database.flushed), fileOf(journal.flushed)))).toBe("16,24008");
  });

  it("[D3] a write that the device refuses is not saved, and the next one is", async () => {
    let isFull = false;
    const replica = await open(
      fileOf(undefined, () => {
        if (isFull) {
          throw new DOMException("", "QuotaExceededError");
        }
      }),
    );
    replica.run("create table notes (text)");
    isFull = true;
    const failure = await (async () => replica.transaction(() => replica.run(FILL)))().catch(asDataError);
    expect(failure.code).toBe("device-full");
    isFull = false;
    replica.run(FILL);
    expect(lengthsIn(replica)).toBe("8,24000");
  });
});
