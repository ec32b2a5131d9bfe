import { expect, inject, it } from "vitest";
import { send } from "../cli/http.ts";
import { dayIn } from "../shared/school/calendar.ts";
import { addDays } from "../shared/text/days.ts";
import { DESKTOP_SCREEN, PHONE_TIME_ZONE } from "../testing/phone.ts";
import { Caller, PASSWORD } from "../testing/school.ts";
import { button, goTo, indicatorOn, link, mark, newPhone, registerOn } from "./support/world.ts";

it("a teacher takes the register offline, and it reaches the school's other devices", async () => {
  // Somebody creates a space, and lands in it as its admin.
  const office = await newPhone(inject("rootOrigin"), DESKTOP_SCREEN);
  const admin = await office.open();
  await admin.getByLabel("School name").fill("Shule ya Tumaini");
  await admin.getByLabel("First name").fill("Halima");
  await admin.getByLabel("Family name").fill("Diallo");
  await admin.getByLabel("Username").fill("halima");
  await admin.getByLabel("Password").fill(PASSWORD);
  await button(admin, "Create space").click();
  await admin.getByRole("heading", { name: "No classes yet" }).waitFor();
  expect(admin.url()).toBe(`${office.origin.replace("//", "//shule-ya-tumaini.")}/`);

  // She adds a class, its teacher and its pupils.
  await link(admin, "Add a class").click();
  await admin.getByLabel("Class name").fill("Grade 4");
  await button(admin, "Add class").click();
  await link(admin, "New teacher").click();
  await admin.getByLabel("First name").fill("Grace");
  await admin.getByLabel("Username").fill("grace");
  await admin.getByLabel("Password").fill(PASSWORD);
  await button(admin, "Add person").click();
  await link(admin, "Add pupils").click();
  await admin.getByLabel("Names").fill("Amina Okafor\r\n\n  Kwame   Mensah \nليلى حسن\nSipho\n");
  await button(admin, "Add 4 pupils").click();
  await button(admin, "All present").waitFor();
  const origin = inject("rootOrigin").replace("//", "//shule-ya-tumaini.");
  const api = await new Caller(send, origin).signIn("halima");
  await expect.poll(() => api.list("enrollments")).toHaveLength(5);

  // The teacher signs in. Then the link is cut, and her browser is restarted.
  const phone = await newPhone(origin);
  await phone.signIn("grace");
  await phone.page.getByText("4 pupils").waitFor();
  phone.link.cut();
  let teacher = await phone.restart();

  await link(teacher, /Grade 4/).click();
  await button(teacher, "All present").click();
  await teacher.getByText("4 present").waitFor();
  await mark(teacher, "Kwame Mensah", "Absent");
  await button(teacher, "Day before").click();
  await button(teacher, "All present").waitFor();
  await mark(teacher, "Sipho", "Excused");
  await link(teacher, "Add pupils").click();
  await teacher.getByLabel("Names").fill("Juma Banda");
  await button(teacher, "Add 1 pupil").click();
  await mark(teacher, "Juma Banda", "Late");
  await goTo(teacher, "People");
  await link(teacher, /Amina Okafor/).click();
  await teacher.getByLabel("First name").fill("Aminata");
  await button(teacher, "Save").click();
  await teacher.getByRole("heading", { name: "Aminata Okafor" }).waitFor();

  // The browser is killed and reopened: everything is there, and shown as waiting.
  await phone.kill();
  await phone.launch();
  teacher = await phone.open();
  await link(teacher, /Grade 4/).click();
  const others = { "Juma Banda": "Late", "Kwame Mensah": "Absent", Sipho: "Present", "ليلى حسن": "Present" };
  await expect.poll(() => registerOn(teacher)).toEqual({ "Aminata Okafor": "Present", ...others });
  await expect.poll(() => indicatorOn(teacher)).toBe("9 changes waiting");
  expect(await teacher.getByRole("img", { name: "Waiting to send" }).count()).toBe(5);
  expect(await api.list("attendance")).toEqual([]);

  // Meanwhile the admin edits another field of the same pupil, and leaves the register open.
  await goTo(admin, "People");
  await link(admin, /Amina Okafor/).click();
  await admin.getByLabel("Family name").fill("Okafor-Bello");
  await button(admin, "Save").click();
  await expect.poll(() => api.list("people", { search: "bello" })).toHaveLength(1);
  await goTo(admin, "Classes");
  await link(admin, /Grade 4/).click();
  await button(admin, "All present").waitFor();

  // The link returns, and nobody touches either screen.
  phone.link.restore();
  const merged = { "Aminata Okafor-Bello": "Present", ...others };
  await expect.poll(() => registerOn(admin)).toEqual(merged);
  await expect.poll(() => registerOn(teacher)).toEqual(merged);
  await expect.poll(() => indicatorOn(teacher)).toBe("All saved");
  const marks = await api.list("attendance");
  const today = String(marks.at(-1).date);
  expect(marks).toHaveLength(6);
  expect(marks[0]).toMatchObject({ date: addDays(today, -1), status: "excused" });
  expect(today).toBe(dayIn(PHONE_TIME_ZONE, Date.parse(String(marks.at(-1).lastModified))));
});
