import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { brotliCompressSync, constants } from "node:zlib";
import { expect, it, onTestFinished } from "vitest";
import { localUrl, startServer } from "../cli/local/server.ts";
import { DIST } from "../cli/paths.ts";
import { LESSONS, publish } from "../testing/lessons.ts";
import { scratchFolder } from "../testing/scratch.ts";
import {
  button,
  goTo,
  indicatorOn,
  link,
  mark,
  marksAt,
  newSchool,
  phoneAtRegister,
  registerOn,
} from "./support/world.ts";

/** Turns a built release into another, in which every script has a new name. The old names are gone, as after a deploy. */
function makeNextRelease(dist) {
  const { id, shell, files, optional } = JSON.parse(readFileSync(join(dist, "release.json"), "utf8"));
  const names = [shell, ...files, ...optional].filter((path) => /\.(js|html)$/.test(path));
  const stems = new RegExp([id, ...names.map((path) => basename(path).replace(/\.\w+$/, ""))].join("|"), "g");
  for (const folder of [join(dist, "client"), join(dist, "client", "assets")]) {
    for (const name of readdirSync(folder).filter((each) => /\.(js|html)$/.test(each))) {
      const text = readFileSync(join(folder, name), "utf8")
        .replace(stems, "$&2")
        .replace("<html", "<html data-next");
      rmSync(join(folder, name));
      rmSync(join(folder, `${name}.br`));
      const path = join(folder, name.replace(stems, "$&2"));
      writeFileSync(path, text);
      writeFileSync(
        `${path}.br`,
        brotliCompressSync(text, { params: { [constants.BROTLI_PARAM_QUALITY]: 1 } }),
      );
    }
  }
}

const isNext = (page) => page.evaluate(() => "next" in document.documentElement.dataset);

it("an update downloads by itself, waits for a form, a lesson and other tabs, and keeps the outbox", async () => {
  const folder = scratchFolder("update");
  const dist = join(folder.path, "dist");
  cpSync(DIST, dist, { recursive: true });
  const server = await startServer({ port: 0, data: join(folder.path, "data"), slots: 1, dist });
  onTestFinished(async () => {
    await server.stop();
    folder.remove();
  });
  const admin = await newSchool(localUrl(server.port));
  await publish(admin, LESSONS.tincan(), { id: "quiz" });
  const phone = await phoneAtRegister(admin);
  const { page } = phone;
  const other = await phone.open("/lessons/quiz/play", await phone.context.newPage());
  const lesson = other.frameLocator(".stage iframe").frameLocator("iframe");
  await lesson.getByText("Step 1").waitFor();
  phone.link.block(/\/api\//);
  await page.bringToFront();
  await mark(page, "Amina", "Absent");
  await link(page, "Add pupils").click();
  await page.getByLabel("Names").fill("Dada");

  makeNextRelease(dist);
  await server.reload();
  await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
  await expect
    .poll(() => page.evaluate(async () => !!(await navigator.serviceWorker.ready).waiting))
    .toBe(true);
  expect(await button(page, "Update").count()).toBe(0);
  await button(page, "Add 1 pupil").click();
  await mark(page, "Dada", "Late");

  // The old release's screens are all here. An optional part that it never fetched is gone from the server.
  await goTo(page, "People");
  await link(page, /Baraka/).waitFor();
  await goTo(page, "Lessons");
  await page.evaluate(() => {
    const anchor = Object.assign(document.createElement("a"), { href: "/catalogues/browse" });
    document.body.appendChild(anchor).click();
  });
  await page.getByText("That needs the new version").waitFor();

  await goTo(page, "Classes");
  await button(page, "Update").click();
  await page.getByText("Close Daftari’s other tabs").waitFor();
  await other.bringToFront();
  await button(lesson, "Next").click();
  await lesson.getByText("Step 2").waitFor();

  // A forced reload brings the new page from the server, which will not use the old release's worker.
  await (await phone.context.newCDPSession(other)).send("Page.reload", { ignoreCache: true });
  await other.getByText("another version of Daftari").waitFor();
  expect([await isNext(page), await isNext(other)]).toEqual([false, true]);
  await other.close();

  phone.link.cut();
  // The browser takes a moment to forget a closed tab.
  const tryUpdating = () =>
    button(page, "Update")
      .click({ timeout: 1_000 })
      .catch(() => undefined);
  await expect.poll(() => tryUpdating().then(() => isNext(page))).toBe(true);
  await link(page, /Grade 4 Blue/).click();
  await expect
    .poll(() => registerOn(page))
    .toEqual({ Amina: "Absent", Baraka: null, Chinedu: null, Dada: "Late" });
  expect(await page.evaluate(() => caches.keys())).toHaveLength(1);
  expect(await marksAt(admin)).toEqual([]);
  phone.link.restore();
  await expect.poll(() => indicatorOn(page)).toBe("All saved");
  expect(await marksAt(admin)).toHaveLength(2);
});
