import { expect, it } from "vitest";
import { LESSONS, publish } from "../testing/lessons.ts";
import { PHONE_SCREEN } from "../testing/phone.ts";
import {
  button,
  goTo,
  indicatorOn,
  link,
  mark,
  markButton,
  marksAt,
  newPhone,
  newSchool,
  registerOn,
} from "./support/world.ts";

const NO_OPFS = "--disable-blink-features=FileSystemAccessOriginPrivate";
const hasOpfs = (page) => page.evaluate(() => "getDirectory" in navigator.storage);
const MARKED = { Amina: "Absent", Baraka: "Late", Chinedu: null };

it("[D3] without OPFS, work and lessons survive a kill, a full disk and a newer browser, and then sync", async () => {
  const admin = await newSchool();
  await publish(admin, LESSONS.tincan(), { id: "quiz" });
  const args = [NO_OPFS];
  const phone = await newPhone(admin.origin, PHONE_SCREEN, args);
  await phone.signIn("grace");
  let { page } = phone;
  expect(await hasOpfs(page)).toBe(false);
  await goTo(page, "Lessons");
  await link(page, /A short quiz/).click();
  await button(page, "Keep offline").click();
  await button(page, "Download").click();
  await page.getByText("Available offline").waitFor();

  // The disk refuses one mark. It is never shown as saved, and the server never hears of it.
  await goTo(page, "Classes");
  await link(page, /Grade 4 Blue/).click();
  await markButton(page, "Chinedu", "Present").waitFor();
  await page.workers()[0].evaluate(() => {
    const { put } = IDBObjectStore.prototype;
    IDBObjectStore.prototype.put = function (value, key) {
      if (value instanceof Uint8Array && new TextDecoder().decode(value).includes('"status":"excused"')) {
        throw new DOMException("No room", "QuotaExceededError");
      }
      return put.call(this, value, key);
    };
  });
  await markButton(page, "Chinedu", "Excused").click();
  await expect.poll(() => indicatorOn(page)).toBe("Device full");
  await expect.poll(() => registerOn(page)).toEqual({ Amina: null, Baraka: null, Chinedu: null });

  phone.link.cut();
  await mark(page, "Amina", "Absent");
  await mark(page, "Baraka", "Late");
  await expect.poll(() => indicatorOn(page)).toBe("2 changes waiting");
  await phone.open("/publish");
  const { name, bytes } = LESSONS.pdf();
  await page
    .getByLabel("Choose a file")
    .setInputFiles({ name, mimeType: "application/pdf", buffer: Buffer.from(bytes) });
  await button(page, "Publish").click();
  await page.getByText("Waiting for the Internet").waitFor();
  await phone.kill();

  // The browser now has OPFS, and the device has no room at all.
  args.pop();
  await phone.launch();
  const devtools = await phone.context.newCDPSession(phone.page);
  await devtools.send("Storage.overrideQuotaForOrigin", { origin: phone.origin, quotaSize: 1 });
  page = await phone.open("/classes/blue");
  expect(await hasOpfs(page)).toBe(true);
  await expect.poll(() => registerOn(page)).toEqual(MARKED);
  await markButton(page, "Chinedu", "Present").click();
  await expect.poll(() => indicatorOn(page)).toBe("Device full");
  await expect.poll(() => registerOn(page)).toEqual(MARKED);

  await devtools.send("Storage.overrideQuotaForOrigin", { origin: phone.origin });
  await phone.open("/lessons/quiz/play");
  const lesson = page.frameLocator(".stage iframe").frameLocator("iframe");
  await lesson.getByText("Step 1").waitFor();
  expect(await marksAt(admin)).toEqual([]);

  phone.link.restore();
  await phone.open("/");
  await expect.poll(() => marksAt(admin)).toEqual(["blue-0 absent", "blue-1 late"]);
  await expect.poll(() => admin.list("lessons")).toHaveLength(2);
});

it("[D6] a device that keeps its work in OPFS waits while that is shut, and an unfit browser is told why", async () => {
  const admin = await newSchool();
  const args = [];
  const phone = await newPhone(admin.origin, PHONE_SCREEN, args);
  await phone.signIn("grace");
  await link(phone.page, /Grade 4 Blue/).click();
  await markButton(phone.page, "Amina", "Absent").waitFor();
  phone.link.cut();
  await mark(phone.page, "Amina", "Absent");
  await expect.poll(() => indicatorOn(phone.page)).toBe("1 change waiting");

  args.push(NO_OPFS);
  const page = await phone.restart();
  await page.getByText("cannot open the work that is saved").waitFor();

  await page.addInitScript(() => Object.defineProperty(window, "localStorage", { get: () => null.blocked }));
  await page.reload();
  await page.getByText("Allow cookies and site data").waitFor();
  await page.addInitScript(() => delete window.structuredClone);
  await page.reload();
  await page.getByText("This browser is too old").waitFor();
  expect(await page.locator("main").count()).toBe(1);

  args.pop();
  await phone.restart("/classes/blue");
  await expect.poll(() => registerOn(phone.page)).toEqual({ Amina: "Absent", Baraka: null, Chinedu: null });
});
