import { expect, it, onTestFinished } from "vitest";
import { runSpace, startDeployment } from "../testing/operating.ts";
import { publishPage } from "../testing/publish-page.ts";
import { button, goTo, indicatorOn, link, mark, marksAt, PUPILS, phoneAtRegister } from "./support/world.ts";

it("[S11] exports a school from its settings, refills it after a restore, and keeps its work from the next school", async () => {
  const deployment = await startDeployment(2);
  onTestFinished(deployment.stop);
  const open = async () => {
    const admin = await deployment.create("tumaini");
    await admin.addUser("grace", "admin", "Grace");
    await admin.addClass("blue", "Grade 4 Blue", ["grace"], PUPILS);
    return admin;
  };
  const head = await open();
  await publishPage(head, "fire", "<p>Moto</p>");
  await deployment.json("quota", "tumaini", "5MB");
  const phone = await phoneAtRegister(head);
  const { page } = phone;

  await goTo(page, "More");
  await link(page, /School settings/).click();
  await link(page, /Storage and export/).click();
  await page.getByText(/kB of 5 MB used/).waitFor();
  await page.getByText("With lessons and photos").click();
  const downloading = page.waitForEvent("download");
  await button(page, "Download the export").click();
  const path = deployment.file("export.zip");
  await (await downloading).saveAs(path);
  expect((await runSpace("check", path)).out).toMatch(/An export of "Mwangaza Primary".* 1 files/);

  const lessonPage = await publishPage(head, "water", "<p>Maji</p>");
  await phone.open("/lessons/water");
  await button(page, "Keep offline").click();
  await button(page, "Download").click();
  await button(page, "Remove from device").waitFor();
  await phone.open();
  await link(page, /Grade 4 Blue/).click();
  await mark(page, "Amina", "Late");
  await expect.poll(() => indicatorOn(page)).toContain("All saved");
  await deployment.json("restore", path, "--yes");
  await expect.poll(() => marksAt(head)).toEqual(["blue-0 late"]);
  await expect.poll(async () => (await head.call("GET", lessonPage)).status).toBe(200);

  // The next school has the same address, and the same ids.
  await deployment.json("delete", "tumaini", "--yes");
  await mark(page, "Baraka", "Absent");
  const heir = await open();
  await phone.open("/account");
  await page.getByLabel("Password", { exact: true }).fill("correct horse");
  await button(page, "Sign in").click();
  await button(page, "Clear this device").click();
  await button(page, "Clear it for good").click();
  await page.getByLabel("Username").waitFor();
  await phone.signIn("grace");
  await link(page, /Grade 4 Blue/).click();
  await mark(page, "Chinedu", "Present");
  await expect.poll(() => marksAt(heir)).toEqual(["blue-2 present"]);
});
