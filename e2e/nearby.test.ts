import { readFileSync } from "node:fs";
import { expect, inject, it, onTestFinished } from "vitest";
import { CameraPhone } from "../testing/camera-phone.ts";
import { LESSONS, publish } from "../testing/lessons.ts";
import { PASSWORD } from "../testing/school.ts";
import { button, goTo, indicatorOn, link, newSchool, TODAY } from "./support/world.ts";

const PUPILS = { amina: "blue-0", baraka: "blue-1" };
const TITLE = LESSONS.h5p().title;

async function signedIn(origin, username) {
  const device = await CameraPhone.start(inject("browser"), origin);
  onTestFinished(async () => {
    await device.dispose();
    expect(device.phone.faults).toEqual([]);
  });
  await device.signIn(username);
  return Object.assign(device, { page: device.phone.page, link: device.phone.link });
}

/** Three phones that have signed in once, and lost the server. Only the teacher's has the lesson and the work. */
async function classroom() {
  const admin = await newSchool();
  for (const [username, id] of Object.entries(PUPILS)) {
    await admin.put("people", [{ id, username }]);
    await admin.json("PUT", `/api/people/${id}/password`, { password: PASSWORD });
  }
  const phones = await Promise.all(
    ["grace", ...Object.keys(PUPILS)].map((name) => signedIn(admin.origin, name)),
  );
  const [teacher, amina, baraka] = phones;
  amina.link.cut();
  baraka.link.cut();
  await amina.page.reload();

  const task = {
    id: "leaf",
    classId: "blue",
    title: "Draw a leaf",
    lessonIds: [],
    wholeClass: true,
    outOf: 10,
  };
  await admin.put("assignments", [{ ...task, setDate: TODAY, dueDate: TODAY }]);
  await publish(admin, LESSONS.h5p());
  const desk = teacher.page;
  await goTo(desk, "Lessons");
  await link(desk, new RegExp(TITLE)).click();
  await button(desk, "Keep offline").waitFor();
  teacher.link.cut();

  await link(desk, "Assign").click();
  await expect.poll(() => desk.getByLabel("Title").inputValue()).toBe(TITLE);
  await button(desk, "Assign").click();
  await link(desk, "Edit").waitFor();
  await openNearby(desk);
  await desk.getByText("You cannot pass these lessons on").waitFor();
  // Her link carries the lesson and nothing else, so the server still has not heard of the work.
  teacher.link.restore();
  teacher.link.block(/\/api\/(?!content)/);
  await button(desk, "Download").click();
  await desk.getByText("You cannot pass these lessons on").waitFor({ state: "hidden" });
  teacher.link.cut();
  expect(await admin.list("assignments")).toHaveLength(1);
  return { admin, teacher, amina, baraka };
}

async function openNearby(page) {
  await goTo(page, "More");
  await link(page, /Nearby/).click();
}

async function doLesson({ page }) {
  await goTo(page, "Home");
  await link(page, new RegExp(`${TITLE}.*Due`)).click();
  await link(page, TITLE).click();
  await page.getByText("Available offline").waitFor();
  await link(page, "Open").click();
  const player = page.frameLocator(".stage iframe");
  await button(player, "Four").click();
  await player.getByText("Correct").waitFor();
  await page.goBack();
}

async function handInPhoto({ page }) {
  await goTo(page, "Home");
  await link(page, /Draw a leaf/).click();
  const buffer = await page.screenshot();
  await page.locator("input[type=file]").setInputFiles({ name: "leaf.png", mimeType: "image/png", buffer });
  await page.getByRole("img", { name: "Photo of the work" }).waitFor();
  await button(page, "Hand in").click();
  await page.getByText("waiting to be sent").waitFor();
}

async function expectInGradebook({ page }) {
  await goTo(page, "Classes");
  await link(page, /Grade 4 Blue/).click();
  await link(page, "Work").click();
  await link(page, "Gradebook").click();
  const row = (name) => page.locator(".gradebook tbody tr", { hasText: name });
  await link(row("Amina"), "100%").waitFor();
  await link(row("Baraka"), "100%").waitFor();
  await page.getByText("The school has not confirmed it yet").waitFor();
  await link(row("Amina"), "To mark").click();
  const photo = page.getByRole("img", { name: "Photo of the work" });
  await expect.poll(() => photo.evaluate((image) => image.naturalWidth)).toBe(360);
}

/** Only the teacher's phone goes online. */
async function carryToTown({ admin, teacher }) {
  const { page } = teacher;
  await openNearby(page);
  await page.getByText(/This phone is carrying \d+ changes/).waitFor();
  expect(await admin.list("statements")).toEqual([]);
  teacher.link.restore();
  await goTo(page, "Sync");
  await button(page, "Sync now").click();
  const scored = async () =>
    (await admin.list("statements"))
      .filter(({ body }) => JSON.stringify(body).includes('"scaled":1'))
      .map(({ personId }) => personId);
  await expect.poll(async () => [...new Set(await scored())].sort()).toEqual(Object.values(PUPILS));
  await expect
    .poll(() => admin.list("hand-ins"))
    .toMatchObject([{ personId: PUPILS.amina, assignmentId: "leaf" }]);
  const [{ photos }] = await admin.list("hand-ins");
  await expect
    .poll(async () => (await admin.call("GET", `/api/photos/leaf/${PUPILS.amina}/${photos[0]}`)).status)
    .toBe(200);
  await link(page, /Nearby/).click();
  await link(page, "Send a file").waitFor();
  await page.getByText("This phone is carrying").waitFor({ state: "hidden" });
  teacher.link.cut();
}

async function expectVerdicts({ page }) {
  await expect.poll(() => indicatorOn(page)).not.toMatch(/waiting|attention/);
  await goTo(page, "Home");
  await link(page, "All work and marks").click();
  await link(page, /Draw a leaf/).click();
  await page.getByRole("img", { name: "Photo of the work" }).waitFor();
  await expect.poll(() => page.getByText("waiting to be sent").count()).toBe(0);
}

const meetingOn = ({ page }, name, text) =>
  page.locator(".meeting", { hasText: name }).getByText(text).waitFor();
const alertOn = ({ page }, text) => page.getByRole("alert").filter({ hasText: text }).waitFor();

async function start({ page }, side) {
  await openNearby(page);
  await link(page, side).click();
}

it("a class works over Wi-Fi with no server, and the teacher's phone carries its work to town", async () => {
  const school = await classroom();
  const { teacher, amina, baraka } = school;
  await Promise.all([
    start(teacher, "Show a code"),
    start(amina, "Scan a code"),
    start(baraka, "Scan a code"),
  ]);

  // Amina by camera. Baraka answers the same code, too late.
  const first = await teacher.code();
  await baraka.paste(first.slice(0, -10));
  await alertOn(baraka, "Part of this code is missing");
  await baraka.paste(first);
  await teacher.paste(first);
  await alertOn(teacher, "this phone’s own code");
  await amina.lookAt(teacher);
  await teacher.lookAt(amina);
  await meetingOn(teacher, "Amina", "1 lesson");
  await teacher.paste(await baraka.code());
  await alertOn(teacher, "answers an old code");
  await button(baraka.page, "Start again").click();
  await baraka.paste(await teacher.code());
  await teacher.paste(await baraka.code());
  await meetingOn(baraka, "Grace", "1 lesson");
  teacher.lookAway();
  amina.lookAway();

  // They stay connected, so their work goes across as they save it.
  await Promise.all([doLesson(amina).then(() => handInPhoto(amina)), doLesson(baraka)]);
  await expectInGradebook(teacher);
  await openNearby(teacher.page);
  await meetingOn(teacher, "Amina", "Up to date");
  await button(teacher.page, "Disconnect Baraka").click();
  await amina.page.reload();
  await meetingOn(teacher, "Amina", "no longer connected");

  await carryToTown(school);
  await expect.poll(() => indicatorOn(amina.page)).toMatch(/waiting/);
  await Promise.all([start(teacher, "Show a code"), start(amina, "Scan a code")]);
  await amina.paste(await teacher.code());
  await teacher.paste(await amina.code());
  await meetingOn(amina, "Grace", "Up to date");
  await expectVerdicts(amina);
});

async function fileFrom({ page }, addressee) {
  await openNearby(page);
  await link(page, "Send a file").click();
  await link(page, new RegExp(addressee)).click();
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Save").click()]);
  return {
    name: download.suggestedFilename(),
    mimeType: "text/plain",
    buffer: readFileSync(await download.path()),
  };
}

async function open({ page }, file, says) {
  await openNearby(page);
  await page.locator("input[type=file]").setInputFiles(file);
  await page.getByText(says).waitFor();
}

it("a class works by file with no network at all, and the teacher's phone carries its work to town", async () => {
  const school = await classroom();
  const { teacher, amina, baraka } = school;
  const pupils = { Amina: amina, Baraka: baraka };
  const files = {};
  for (const [name, pupil] of Object.entries(pupils)) {
    await open(teacher, await fileFrom(pupil, "Somebody new"), `File from ${name}`);
    files[name] = await fileFrom(teacher, name);
  }
  await open(baraka, files.Amina, "made for another phone");
  await open(amina, { ...files.Amina, buffer: files.Amina.buffer.subarray(0, -1) }, "Only part of this file");
  await Promise.all([
    open(amina, files.Amina, /new things · 1 lesson/),
    open(baraka, files.Baraka, /1 lesson/),
  ]);

  await Promise.all([doLesson(amina).then(() => handInPhoto(amina)), doLesson(baraka)]);
  for (const pupil of [amina, baraka]) {
    await open(teacher, await fileFrom(pupil, "Grace"), /new things/);
  }
  await expectInGradebook(teacher);

  await carryToTown(school);
  await expect.poll(() => indicatorOn(amina.page)).toMatch(/waiting/);
  const answers = await fileFrom(teacher, "Amina.*answers are waiting");
  expect(answers.buffer.length).toBeLessThan(files.Amina.buffer.length / 5);
  await open(amina, answers, "File from Grace");
  await open(amina, files.Amina, "opened this file before");
  await expectVerdicts(amina);
});
