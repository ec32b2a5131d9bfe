import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { slimSqlite } from "../../../cli/build/slim-sqlite.ts";
import { Replica } from "./replica.ts";
import { wasmConnection } from "./wasm-connection.ts";
import { WriteBehind } from "./write-behind.ts";

const module = new WebAssembly.Module(readFileSync(slimSqlite()));
const FULL = new DOMException("No room", "QuotaExceededError");
const copy = (pages) => pages.map((page) => page.slice());
const aWhile = () => new Promise((resolve) => setTimeout(resolve, 10));

/** `history` has the disk after each save. A save waits for `gate`, and fails with `fault`. */
async function open(saved = []) {
  const disk = { history: [saved], sizes: [], abandoned: [], gate: undefined, fault: undefined };
  const pages = copy(saved);
  const save = async (changed) => {
    const next = disk.history.at(-1).slice();
    for (const index of changed) {
      next[index] = pages[index]?.slice();
    }
    await disk.gate;
    if (disk.fault) {
      throw disk.fault;
    }
    disk.history.push(next.filter(Boolean));
    disk.sizes.push(changed.length);
  };
  const late = new WriteBehind({ pages, save }, ({ code }) => disk.abandoned.push(code));
  const replica = new Replica(await wasmConnection(module, late.files));
  const command = (sql, ...values) =>
    late.durably(async () => replica.transaction(() => replica.run(sql, values)));
  await command("create table if not exists notes (text)");
  return { disk, late, replica, command };
}

const textsIn = (replica) => replica.run("select substr(text, 1, 5) from notes").rows.flat();

async function afterKill(pages) {
  const { replica } = await open(pages);
  expect(replica.run("pragma integrity_check").rows).toEqual([["ok"]]);
  return textsIn(replica);
}

const ADD = "insert into notes values (?)";

describe("a replica that is saved after its commits", () => {
  it("[D3] answers a command only when the disk has it", async () => {
    const { disk, late, command } = await open();
    const gate = Promise.withResolvers();
    disk.gate = gate.promise;
    const heard = [];
    const saving = command(ADD, "a").then(() => heard.push("saved"));
    await aWhile();
    void late.caughtUp().then(() => heard.push("free to tell"));
    await aWhile();
    expect(heard).toEqual([]);
    gate.resolve();
    await saving;
    expect(heard).toHaveLength(2);
    expect(await afterKill(disk.history.at(-1))).toEqual(["a"]);
  });

  it("[D3] leaves a whole database at some commit after every save, and saves only what changed", async () => {
    const { disk, late, replica, command } = await open();
    const commits = new Set([""]);
    replica.run("pragma cache_size = 2");
    for (let step = 0; step < 40; step++) {
      disk.gate = step % 3 ? undefined : aWhile();
      try {
        replica.transaction(() => {
          replica.run(ADD, [String(step).padEnd(step * 1500)]);
          replica.run("delete from notes where rowid % 7 = ?", [step % 11]);
          replica.run(step % 5 === 4 ? "select json('{')" : "select 1");
        });
      } catch {
        // Pages that had spilled are rolled back.
      }
      if (step % 13 === 12) {
        replica.run("vacuum");
      }
      commits.add(String(textsIn(replica)));
      await new Promise((resolve) => setTimeout(resolve, step % 2));
    }
    await late.caughtUp();
    expect(disk.history.length).toBeGreaterThan(3);
    for (const pages of disk.history) {
      expect(commits).toContain(String(await afterKill(pages)));
    }
    expect(await afterKill(disk.history.at(-1))).toEqual(textsIn(replica));

    await command(ADD, "small");
    expect(disk.history.at(-1).length).toBeGreaterThan(30);
    expect(disk.sizes.at(-1)).toBeLessThanOrEqual(4);
    await command("delete from notes");
    replica.run("vacuum");
    await late.caughtUp();
    const [[size]] = replica.run("pragma page_size").rows;
    expect(Buffer.concat(disk.history.at(-1))).toHaveLength(2 * size);
  });

  it("[D3] fails a command that the disk refuses, and then shows, tells and saves nothing", async () => {
    const { disk, late, replica, command } = await open();
    await command(ADD, "kept");
    disk.fault = FULL;
    await expect(command(ADD, "lost")).rejects.toMatchObject({ code: "device-full" });
    disk.fault = undefined;
    replica.run(ADD, ["later"]);
    await expect.poll(() => disk.abandoned).toEqual(["device-full"]);
    expect(await Promise.race([late.caughtUp(), command(ADD, "more"), aWhile()])).toBeUndefined();
    expect(await afterKill(disk.history.at(-1))).toEqual(["kept"]);
  });

  it("[D3] on a full device reads and syncs, refuses new work, and catches up when there is room", async () => {
    const { disk, late, replica, command } = await open();
    disk.fault = FULL;
    replica.run(ADD, ["news"]);
    await expect(command(ADD, "work")).rejects.toThrow("SQLITE_IOERR");
    expect(await late.caughtUp()).toBe(false);
    replica.run(ADD, ["more"]);
    expect((await command("select text from notes")).rows.flat()).toEqual(["news", "more"]);

    disk.fault = undefined;
    await command(ADD, "work");
    expect(await afterKill(disk.history.at(-1))).toEqual(["news", "more", "work"]);
    expect(disk.abandoned).toEqual([]);
  });

  it("gives up a disk that fails in any other way", async () => {
    const { disk, replica } = await open();
    disk.fault = new DOMException("The connection is closing", "InvalidStateError");
    replica.run(ADD, ["news"]);
    await expect.poll(() => disk.abandoned).toEqual(["unexpected"]);
  });
});
