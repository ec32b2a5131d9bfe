import { expect, it, onTestFinished } from "vitest";
import { send } from "../cli/http.ts";
import { DEMO_PASSWORD, seedDemo } from "../cli/local/demo.ts";
import { addDays } from "../shared/text/days.ts";
import { LESSONS, publish } from "../testing/lessons.ts";
import { startDeployment } from "../testing/operating.ts";
import { Caller, PASSWORD } from "../testing/school.ts";
import { routesMissedBy } from "./support/tour/routes.ts";
import { NARROW_SCREEN, Tour } from "./support/tour/tour.ts";
import { button, link, newPhone, TODAY } from "./support/world.ts";

const CLASS = "/classes/demo-class-4";
const LATELY = `period=dates&from=${addDays(TODAY, -42)}&to=${addDays(TODAY, 3)}`;

const fill = async (page, fields) => {
  for (const [label, text] of Object.entries(fields)) {
    await page.getByLabel(label, { exact: true }).fill(text);
  }
};

/** Presses Tab until the control has the focus. */
async function tabTo(page, control, key = "Tab") {
  const element = await control.elementHandle();
  for (let presses = 0; !(await element.evaluate((each) => each === document.activeElement)); presses++) {
    expect(presses, `presses of ${key} on the way to ${control}`).toBeLessThan(30);
    await page.keyboard.press(key);
  }
}

async function use(page, control, { by = "Tab", press = "Enter" } = {}) {
  await tabTo(page, control, by);
  await page.keyboard.press(press);
}

/** One fault of each kind, on a page that has none, so that a check that has stopped working is noticed. */
async function plantFaults({ page, tour }) {
  const planted = await page.evaluateHandle(() => {
    const box = document.createElement("div");
    const add = (tag, textContent, style, more = {}) => {
      const element = Object.assign(document.createElement(tag), { textContent, ...more });
      element.style.cssText = `display: block; min-height: 44px; min-width: 44px; ${style}`;
      box.append(element);
    };
    add("button", "", "");
    add("p", "Pale", "color: #bbb");
    add("p", "Black", "color: #000");
    add("button", "Wide", "width: 12rem");
    add("button", "Cut off", "width: 50px; overflow: hidden; white-space: nowrap");
    add("button", "Above", "");
    add("button", "Below", "margin-top: -9px");
    add("button", "Tiny", "min-height: 0");
    add("p", "Squeezed", "width: 100px");
    add("button", "Skipped", "", { tabIndex: -1 });
    add("button", "Ringless", "outline: none");
    add("button", "Covered", "position: fixed; bottom: 0");
    add("div", "", "position: fixed; inset: auto 0 0");
    document.querySelector("main").append(box);
    return box;
  });
  expect(await tour.inspect()).toEqual(
    expect.arrayContaining([
      expect.stringMatching(/^axe button-name/),
      expect.stringMatching(/^axe color-contrast/),
      expect.stringMatching(/^in the dark, axe color-contrast/),
      "at 200%, the page scrolls sideways",
      "at 200%, button “Wide” runs off the screen",
      "at 200%, “Cut off” does not fit its box",
      "button “Above” overlaps button “Below”",
      "button “Tiny” is too small to tap",
      "at 200%, the word “Squeezed” is broken",
      "Tab does not reach button “Skipped”",
      "button “Ringless” does not show the focus",
      "button “Covered” is hidden when it has the focus",
    ]),
  );
  await planted.evaluate((box) => box.remove());
}

async function startSchool({ page, tour, phone, deployment }) {
  await page.goto(phone.origin.replace("demo.", "nowhere."));
  await tour.look("no such school", "home page");
  await plantFaults({ page, tour });
  await page.goto(phone.origin.replace("demo.", ""));
  await tour.look("root site", "Create your school");
  const head = { "First name": "Halima", Username: "head", Password: PASSWORD };
  await fill(page, { "Its name or link": "demo", "School name": "Tumaini", "Web address": "demo", ...head });
  await button(page, "Create space").click();
  await tour.after("address taken", "Another school has that address");
  await fill(page, { "Web address": "tumaini" });
  await button(page, "Create space").click();
  await page.getByRole("navigation").waitFor();

  await tour.after("new school", "Set up your school");
  await tour.visit("empty library", "/lessons", "No lessons here yet");
  await tour.visit("empty reports", "/reports", "Nothing in this period");
  await tour.visit("new class", "/new-class", "Class name");
  await fill(page, { "Class name": "Grade 1" });
  await button(page, "Add class").click();
  await tour.after("empty class", "Nobody teaches this class yet");
  const path = new URL(page.url()).pathname.replace("/people", "");
  // The page's first register gains its date field a moment after the rest.
  await tour.go(path, "Today ·");
  await tour.visit("empty register", path, "No pupils yet");
  await tour.visit("no work", `${path}/work`, "No work yet");
  await tour.visit("add pupils", `${path}/add`, "one name on each line");
  await tour.visit("new person", "/new-person", "Add person");
  await tour.visit("import", "/roster", "paste cells");
  await page
    .getByLabel("Or paste cells")
    .fill("Name,Class,Born\nZuri Ali,Grade 1,30/02/2019\nKwame Mensah,Grade 1,");
  await button(page, "Check the cells").click();
  await button(page, "Import 2 people").waitFor();
  await page.getByText("Check the columns").click();
  await tour.after("import preview", "Zuri Ali");
  await button(page, "Import 2 people").click();
  await tour.after("imported", "2 people imported");
  await tour.go("/settings", "Add a term");
  await button(page, "Add a term").click();
  await tour.after("school settings", "Name of the term");

  // The address passes to another school while this phone still has the first one's work.
  await deployment.json("delete", "tumaini", "--yes");
  await deployment.create("tumaini");
  await page.goto(new URL("/account", page.url()).href);
  await tour.look("signed out by the school", "You need to sign in again");
  await fill(page, { Password: PASSWORD });
  await button(page, "Sign in").click();
  await button(page, "Clear this device").click();
  await tour.after("another school", "Clear it for good");
}

async function signIn({ page, tour, phone }) {
  await phone.open();
  await button(page, /recovery code/).click();
  await tour.after("recovery", "The code works once");
  await button(page, "Back").click();
  await tour.after("sign in", "Forgotten your password?");
  await fill(page, { Username: "teacher", Password: "not the password" });
  await button(page, "Sign in").click();
  await tour.after("wrong password", "the password is wrong");
  await phone.signIn("teacher", DEMO_PASSWORD);
}

/** With text at 200%, and no tap. */
async function teachByKeyboard({ page, tour, admin }) {
  await tour.setTextSize(200);
  await use(page, link(page, /Grade 4 Blue/));
  const lines = page.locator("fieldset.pupil");
  await use(page, button(lines.first(), "Absent"), { press: "Space" });
  await use(page, button(page, "Mark the other 27 present"), { by: "Shift+Tab" });
  await use(page, button(lines.nth(2), "Late"), { press: "Space" });
  const marks = async () =>
    (await admin.list("attendance", { date: TODAY })).map(({ status }) => status).sort();
  await expect.poll(marks).toEqual(["absent", "late", ...Array(26).fill("present")]);

  await use(page, link(page, "Work"), { by: "Shift+Tab" });
  await use(page, link(page, "Set work"));
  await use(page, page.getByLabel("Add a lesson"), { press: "ArrowDown" });
  await tabTo(page, page.getByLabel("Title"));
  await page.keyboard.type("Sharing");
  await use(page, button(page, "Assign"));
  const assigned = async () => (await admin.list("assignments")).find(({ title }) => title === "Sharing");
  await expect.poll(assigned).toMatchObject({ classId: "demo-class-4", lessonIds: ["demo-fractions"] });
  await admin.put("assignments", [{ id: (await assigned()).id, deleted: true }]);
  await tour.setTextSize(100);
}

async function teach({ page, tour, phone, admin }) {
  await tour.visit("teacher’s home", "/", "Register done today");
  await tour.visit("register", CLASS, "26 present");
  await tour.visit("class work", `${CLASS}/work`, "Fractions quiz");
  await tour.visit("gradebook", `${CLASS}/gradebook`, "Abeni");
  await tour.visit("one assignment", "/work/demo-task", "Abeni");
  await tour.visit("marking", "/work/demo-task/pupil?id=demo-class-4-pupil-22", "Mark out of 10");
  await tour.visit("edit work", "/work/demo-quiz/edit", "Delete this work");
  await tour.go("/new-work?class=demo-class-4", "Due date");
  await page.getByRole("switch").click();
  await tour.after("set work", "Abeni");
  await tour.visit("class report", `${CLASS}/reports?${LATELY}`, "Total");
  await tour.visit(
    "month’s register",
    `${CLASS}/reports?measure=register&from=${addDays(TODAY, -28)}`,
    "Abeni",
  );
  await tour.print("register");
  await tour.visit("report card", `/people/demo-class-4-pupil-1/report-card?${LATELY}`, "Fractions at home");
  await tour.print("report-card");
  await tour.go("/classes/small/people", "Zuri");
  await button(page, "Remove Zuri").click();
  await tour.after("class members, with a toast", "was removed from the class");
  await tour.visit("class settings", `${CLASS}/settings`, "Print a card");

  await tour.visit("library", "/lessons", "Fractions");
  await tour.visit("lesson", "/lessons/demo-fractions", "For teachers");
  await tour.visit("edit lesson", "/lessons/demo-fractions/edit", "Description");
  await tour.visit("publish", "/publish", "Choose a file");
  await tour.visit("new folder", "/library/new-folder", "Folder name");
  await tour.visit("edit folder", "/library/folders/reading", "Delete this folder");
  await tour.visit("deleted lessons", "/library/deleted", "Last year");
  await tour.visit("find online", "/catalogues", "Web address");
  await tour.visit("catalogue", `/catalogues/browse?url=${phone.origin}/opds`, "The seed");

  await tour.visit("nearby", "/nearby", "With a file");
  await tour.visit("show a code", "/nearby/show", "The camera cannot be used");
  await tour.visit("scan a code", "/nearby/scan", "The camera cannot be used");
  await tour.visit("send a file", "/nearby/send", "Who is it for?");
  await tour.visit("a file to send", "/nearby/send/anybody", ".txt");

  phone.link.cut();
  await tour.go("/people/demo-class-4-pupil-3", "This needs the Internet");
  await fill(page, { Username: "star" });
  await button(page, "Save").click();
  await page.getByText("1 change waiting").waitFor();
  await tour.visit("offline", "/sync", "It will be sent when there is a connection");
  await admin.put("people", [{ id: "demo-class-5-pupil-0", username: "star" }]);
  phone.link.restore();
  await button(page, "Sync now").click();
  await button(page, "Fix").click();
  await tour.after("a refused change", "Send again");
  await button(page, "Discard").click();

  // These have the least room for their words.
  for (const [language, more, path, pupil] of [
    ["sw", "Zaidi", "/classes/small", "Amina"],
    ["ar", "المزيد", CLASS, "Abeni"],
  ]) {
    await tour.go("/more", "English");
    await page.locator("select").selectOption(language);
    await tour.waitFor(more);
    await tour.visit(`register in ${language}`, path, pupil);
  }
  await tour.go("/more", "English");
  await page.locator("select").selectOption("en");
}

async function switchTo({ page, tour, phone }, username, password = DEMO_PASSWORD) {
  await tour.go("/account", "Switch person");
  await button(page.locator("main"), "Switch person").click();
  await phone.signIn(username, password);
  await tour.go("/more", "English");
}

async function learn({ page, tour }) {
  await tour.visit("pupil’s home", "/", "Fractions quiz");
  await tour.visit("all work", "/work", "Fractions quiz");
  await tour.visit("hand in", "/work/demo-task/pupil", "Your answer");
  await tour.visit("subjects", "/library/subjects", "Mathematics");
  await tour.go("/lessons/book", "Keep offline");
  await button(page, "Keep offline").click();
  await tour.after("keep offline", "to download");
  await button(page, "Download").click();
  await tour.waitFor("Available offline");
  await tour.visit("reading a book", "/lessons/book/play", "Contents");
  await tour.visit("storage", "/storage", "The seed");
  await tour.visit("my attendance", "/attendance", "Report card");
  await tour.visit("no such screen", "/nowhere", "Nothing here");
}

async function followChildren({ tour, admin }) {
  await tour.visit("no children", "/attendance", "No children");
  const children = ["demo-class-4-pupil-22", "demo-class-4-pupil-1"];
  await admin.put(
    "guardianships",
    children.map((personId) => ({ guardianId: "mama", personId })),
  );
  await tour.look("my children", "Report card");
  await tour.visit("guardian’s home", "/", "Your children");
  await tour.visit("a child’s work", `/work/demo-task/pupil?id=${children[0]}`, "Fractions at home");
  await tour.visit("a child’s report card", `/people/${children[1]}/report-card?${LATELY}`, "Total");
}

async function administer({ page, tour, phone, admin }) {
  await tour.visit("admin’s home", "/", "Grade 5 Green");
  await tour.visit("more", "/more", "School settings");
  await tour.visit("account", "/account", "Signed-in devices");
  await tour.visit("people", "/people", "Abeni");
  await tour.go("/people/demo-class-4-pupil-2", "Signed-in devices");
  await button(page, "Change Grade 4 Blue").click();
  await tour.after("a pupil", "Save dates");
  await button(page, "Archive this person").click();
  await tour.after("an archived pupil", "Erase for good");
  await tour.go(`/reports?measure=at-risk&${LATELY}`, "Total");
  await page.getByText("Filter or save").click();
  await tour.after("pupils at risk", "Name of this report");
  await tour.visit("school’s storage", "/settings/storage", "Export the school");
  await tour.go("/xapi-keys", "No keys yet");
  await fill(page, { "What is it for?": "District dashboard" });
  await button(page, "Make a key").click();
  await tour.after("xAPI key", "Copy the secret now");

  await tour.go("/invitations", "Who is it for?");
  await button(page, "Make an invitation").click();
  await page.getByRole("img", { name: "QR code" }).waitFor();
  await tour.after("invitation", "Copy link");
  const [{ code }] = (await admin.json("GET", "/api/invitations")).invitations;
  await phone.open(`/join#${code}`);
  await tour.after("joining, signed in", "First name");

  await tour.go("/classes/small/cards", "Make cards");
  await button(page, "Make cards").click();
  await tour.after("sign-in cards", "Print or copy these now");
  await tour.print("cards");
  const cards = page.locator(".sign-in-cards li", { hasText: "Amina" });
  const pictures = await cards.getByRole("img").evaluateAll((all) => all.map((each) => each.ariaLabel));
  await tour.visit("class tablet", "/classes/small/tablet", "Set up this device");
  await button(page, "Set up this device").click();
  return { code, pictures };
}

async function shareTablet({ page, tour }, { code, pictures }) {
  await tour.after("who are you", "Who are you?");
  await button(page, "Somebody else").click();
  await button(page, "Join with a code").click();
  await tour.after("invitation code", "Invitation code");
  await fill(page, { "Invitation code": code });
  await button(page, "Continue").click();
  await tour.after("joining", "First name");
  await button(page, "Back").click();
  await button(page, "Amina").click();
  await tour.after("pictures", "Tap your three pictures");
  for (const picture of pictures.toReversed()) {
    await button(page, picture).click();
  }
  await tour.after("wrong pictures", "Those are not your pictures");
}

it("every screen passes axe, and works by keyboard, at 320 px and with text at 200%", async () => {
  const deployment = await startDeployment(3);
  onTestFinished(deployment.stop);
  const demo = deployment.origin.replace("//", "//demo.");
  const [phone] = await Promise.all([
    newPhone(demo, NARROW_SCREEN),
    seedDemo(Number(new URL(demo).port), deployment.file("")),
  ]);
  const admin = await new Caller(send, demo).signIn("admin", DEMO_PASSWORD);
  await admin.addClass("small", "Grade 1 Red", ["demo-teacher"], ["Amina", "Chinedu", "Zuri"]);
  await admin.addUser("mama", "guardian", "Mama Zoë");
  await admin.put("settings", [{ id: "school", schoolDays: [1, 2, 3, 4, 5, 6, 7] }]);
  await admin.put("folders", [
    { id: "reading", title: "Reading" },
    { id: "old", title: "Last year" },
  ]);
  await admin.put("folders", [{ id: "old", deleted: true }]);
  await publish(admin, LESSONS.epub3(), {
    id: "book",
    title: "The seed",
    subject: "Reading",
    isPublic: true,
  });
  const { page } = phone;
  const tour = new Tour(page, await phone.context.newCDPSession(page));
  const world = { page, tour, phone, admin, deployment };

  await startSchool(world);
  await signIn(world);
  await teachByKeyboard(world);
  await teach(world);
  await switchTo(world, "pupil");
  await learn(world);
  await switchTo(world, "mama", PASSWORD);
  await followChildren(world);
  await tour.go("/account", "Switch person");
  await button(page.locator("main"), "Switch person").click();
  await button(page, /Grace/).click();
  await tour.after("unlocking", "I have forgotten it");
  await button(page, "Back").click();
  await phone.signIn("admin", DEMO_PASSWORD);
  await tour.go("/more", "English");
  await shareTablet(world, await administer(world));

  expect(tour.faults).toEqual([]);
  expect(routesMissedBy(tour.paths)).toEqual([]);
  expect(routesMissedBy(tour.paths.filter((path) => !path.endsWith("/play")))).toEqual(["/lessons/:id/play"]);
}, 400_000);
