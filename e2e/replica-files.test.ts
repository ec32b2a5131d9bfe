import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { indicatorOn, mark, newSchool, phoneAtRegister, registerOn } from "./support/world.ts";

const LIBRARY = dirname(fileURLToPath(import.meta.resolve("@sqlite.org/sqlite-wasm/sqlite3.wasm")));

/** Copies the replica into a pool of the library's own making, and ends in the middle of a write to it. */
const WITH_THE_LIBRARY = `import init from "./index.mjs";
  const sqlite = await init();
  const ours = await sqlite.installOpfsSAHPoolVfs({ name: "daftari" });
  const bytes = ours.exportFile("/replica.sqlite3");
  await ours.removeVfs();
  const theirs = await sqlite.installOpfsSAHPoolVfs({ name: "theirs", directory: ".daftari" });
  theirs.importDb("/replica.sqlite3", bytes);
  const database = new theirs.OpfsSAHPoolDb("/replica.sqlite3");
  const marks = database.selectValues("select status from attendance");
  database.exec(\`pragma locking_mode = exclusive; pragma journal_mode = persist; pragma cache_size = 2;
    update people set given_name = 'Barakah' where given_name = 'Baraka';
    begin; delete from attendance; delete from outbox; create table filler as select zeroblob(500000)\`);
  postMessage({ marks, hasSpilled: theirs.exportFile("/replica.sqlite3").length > bytes.length });`;

it("[D6] the app and SQLite's opfs-sahpool, which earlier releases used, open each other's files", async () => {
  const phone = await phoneAtRegister(await newSchool());
  phone.link.cut();
  await mark(phone.page, "Amina", "Absent");
  await phone.context.close();
  await phone.launch();

  await phone.context.route("**/assets/library/*", (route) => {
    const name = basename(new URL(route.request().url()).pathname);
    const own = {
      page: { contentType: "text/html", body: "" },
      worker: { contentType: "text/javascript", body: WITH_THE_LIBRARY },
    };
    return route.fulfill(own[name] ?? { path: join(LIBRARY, name) });
  });
  // Playwright cannot answer for a page that a service worker controls.
  const devtools = await phone.context.newCDPSession(phone.page);
  await devtools.send("Network.enable");
  await devtools.send("Network.setBypassServiceWorker", { bypass: true });
  await phone.open("/assets/library/page");
  const found = await phone.page.evaluate(
    () =>
      new Promise((resolve, reject) => {
        const worker = new Worker("worker", { type: "module" });
        worker.onmessage = ({ data }) => resolve(data);
        worker.onerror = ({ message }) => reject(new Error(message));
      }),
  );
  expect(found).toEqual({ marks: ["absent"], hasSpilled: true });

  await phone.restart("/classes/blue");
  await expect.poll(() => registerOn(phone.page)).toEqual({ Amina: "Absent", Barakah: null, Chinedu: null });
  await expect.poll(() => indicatorOn(phone.page)).toBe("1 change waiting");
});
