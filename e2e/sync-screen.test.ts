import { expect, it } from "vitest";
import { PASSWORD } from "../testing/school.ts";
import {
  button,
  goTo,
  indicatorOn,
  link,
  mark,
  marksAt,
  newSchool,
  phoneAtRegister,
  TODAY,
} from "./support/world.ts";

it("[S8] the Sync screen shows what was refused or replaced, and lets it be fixed, forced or discarded", async () => {
  const admin = await newSchool();
  const phone = await phoneAtRegister(admin);
  const { page } = phone;
  phone.link.becomePortal();
  await mark(page, "Amina", "Absent");
  await mark(page, "Baraka", "Absent");
  await goTo(page, "People");
  await link(page, /Chinedu/).click();
  await page.getByLabel("Username").fill("star");
  await button(page, "Save").click();
  await expect.poll(() => indicatorOn(page)).toBe("3 changes waiting");
  await goTo(page, "Sync");
  await page.getByText("It may want you to log in to the Wi-Fi first").waitFor();

  await admin.put("people", [{ id: "blue-0", username: "Star" }]);
  await admin.put(
    "attendance",
    ["blue-0", "blue-1"].map((personId) => ({ classId: "blue", personId, date: TODAY, status: "late" })),
  );
  phone.link.restore();
  await expect.poll(() => indicatorOn(page)).toBe("Needs attention");

  const card = (name) => page.getByRole("listitem").filter({ hasText: name });
  expect(await card("Amina").innerText()).toContain("Now: Late");
  expect(await card("Chinedu").innerText()).toContain("Somebody else has that username");
  await button(card("Amina"), "Use mine").click();
  await button(card("Baraka"), "Keep theirs").click();
  await button(page, "Undo").click();
  await button(card("Baraka"), "Keep theirs").click();
  await button(card("Chinedu"), "Fix").click();
  await page.getByLabel("Username").fill("chinedu");
  await button(page, "Send again").click();

  await expect.poll(() => indicatorOn(page)).toBe("All saved");
  expect(await marksAt(admin)).toEqual(["blue-0 absent", "blue-1 late"]);
  expect(await admin.list("people", { username: "chinedu" })).toMatchObject([{ id: "blue-2" }]);
  expect(await page.getByText("This month").locator("..").innerText()).toMatch(/[1-9].*kB/);
});

it("[S8] work done under a token that has ended waits for a new sign-in, and survives signing out", async () => {
  const admin = await newSchool();
  const phone = await phoneAtRegister(admin);
  const { page } = phone;
  phone.link.cut();
  await mark(page, "Amina", "Late");
  await admin.json("PUT", "/api/people/grace/password", { password: PASSWORD });
  phone.link.restore();
  await page.getByText("You need to sign in again").waitFor();
  await mark(page, "Baraka", "Excused");

  await goTo(page, "More");
  await link(page, /^Account/).click();
  await button(page, "Sign out").click();
  await page.getByText("2 changes have not reached the school").waitFor();
  await button(page, "Sign out anyway").click();
  await page.getByText("Forgotten your password?").waitFor();
  expect(await marksAt(admin)).toEqual([]);
  await phone.signIn("Grace");
  await expect.poll(() => marksAt(admin)).toEqual(["blue-0 late", "blue-1 excused"]);
});
