import { createServer } from "node:http";
import { expect, it, onTestFinished } from "vitest";
import { LESSONS, publish } from "../testing/lessons.ts";
import { button, goTo, indicatorOn, link, newPhone, newSchool } from "./support/world.ts";

const FREE = "http://opds-spec.org/acquisition/open-access";
const CATALOGUE = {
  "/opds": JSON.stringify({
    metadata: { title: "Open books" },
    links: [{ rel: "search", href: "/stories{?query}", templated: true }],
    navigation: [
      { title: "Stories", href: "/stories" },
      { title: "Counting app", href: "/unit.json" },
    ],
  }),
  "/stories": `<feed xmlns="http://www.w3.org/2005/Atom"><title>Story shelf</title>
    <entry><id>urn:seed</id><title>The seed &lt;b></title><author><name>Asha Juma</name></author>
      <category term="Reading"/><summary>How a seed becomes a tree.</summary>
      <link rel="${FREE}" href="/seed.epub" type="application/epub+zip"/></entry>
    <entry><title>A book for sale</title><link rel="http://opds-spec.org/acquisition/buy" href="/shop"/></entry></feed>`,
  "/seed.epub": LESSONS.epub3().bytes,
  "/unit.json": JSON.stringify({
    metadata: { title: "Count to three" },
    readingOrder: [{ href: "/count/go.html", type: "text/html" }],
    resources: [{ href: "/count.js" }],
  }),
  "/count/go.html": '<!doctype html><body><script src="../count.js"></script>',
  "/count.js": 'document.body.append("One, two, three")',
};

/** An outside catalogue with CORS. It notes each answer as `status path`. */
async function startCatalogue() {
  const answers = [];
  const server = createServer(({ url, headers }, response) => {
    const body = CATALOGUE[url.split("?")[0]];
    const status = body ? (headers["if-none-match"] === '"1"' ? 304 : 200) : 404;
    answers.push(`${status} ${url}`);
    response
      .writeHead(status, { "Access-Control-Allow-Origin": "*", ETag: '"1"' })
      .end(status === 200 ? body : "");
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const stop = () => server.close().closeAllConnections();
  onTestFinished(stop);
  return { origin: `http://127.0.0.1:${server.address().port}`, answers, stop };
}

const titlesOn = (page) => page.locator(".lesson-row strong").allInnerTexts();
const lessonText = (page, text) =>
  expect
    .poll(async () =>
      (
        await Promise.all(
          page.frames().map((each) =>
            each
              .getByText(text)
              .count()
              .catch(() => 0),
          ),
        )
      ).includes(1),
    )
    .toBe(true);

it("[C3] a teacher gathers and files lessons, and a pupil finds and plays them", async () => {
  const [admin, neighbour, catalogue] = await Promise.all([newSchool(), newSchool(), startCatalogue()]);
  await admin.addUser("amina", "student", "Amina");
  await publish(admin, LESSONS.pdf(), { title: "Géométrie", subject: "Maths" });
  const water = await publish(neighbour, LESSONS.html(), { subject: "Science", isPublic: true });
  await publish(neighbour, LESSONS.video());
  const phone = await newPhone(admin.origin);
  await phone.signIn("grace");
  let { page } = phone;
  const findOnline = async (address) => {
    await link(page, "Find online").click();
    await page.getByLabel("Web address").fill(address);
    await button(page, "Open").click();
  };

  // Into a new folder goes another school's public lesson, which stays on that school's host.
  await goTo(page, "Lessons");
  await link(page, "New folder").click();
  await page.getByLabel("Folder name").fill("Term 1");
  await button(page, "Add folder").click();
  await page.getByRole("heading", { name: "Term 1" }).waitFor();
  await findOnline(`${neighbour.origin}/opds`);
  await button(page, "Add to library").click();
  await link(page, "In the library").waitFor();
  expect(await page.locator(".publication strong").allInnerTexts()).toEqual(["Water"]);

  // The same lesson is added once more, by the address of its sitemap alone, and deleted.
  await goTo(page, "Lessons");
  await findOnline(neighbour.origin + water.sitemap);
  await button(page, "Add to library").click();
  await link(page, "In the library").click();
  await page.getByRole("heading", { name: "Water" }).waitFor();
  await button(page, "Delete this lesson").click();
  await button(page, "Undo").waitFor();

  // A book and a RESPECT unit are copied from a catalogue.
  await goTo(page, "Lessons");
  await findOnline(`${catalogue.origin}/opds`);
  await button(page, "Save this catalogue").click();
  await link(page, "Counting app").click();
  await button(page, "Add to library").click();
  await link(page, "In the library").waitFor();
  await page.goBack();
  await expect.poll(() => catalogue.answers).toContain("304 /opds");
  await page.getByLabel("Search this catalogue").fill("seed");
  await button(page, "Search").click();
  await page.getByText("must be bought").waitFor();
  await button(page, "Add to library").click();
  await link(page, "In the library").click();
  await page.getByRole("heading", { name: "The seed <b>" }).waitFor();
  await expect.poll(() => indicatorOn(page)).toBe("All saved");

  // With no link at all: the catalogue as last seen, search, move, delete and restore.
  phone.link.cut();
  catalogue.stop();
  page = await phone.restart("/catalogues");
  await link(page, /Open books/).click();
  await page.getByText("as you last saw it").waitFor();
  await link(page, "Stories").waitFor();
  await goTo(page, "Lessons");
  await page.getByLabel("Search all lessons").pressSequentially("geome");
  await expect.poll(() => titlesOn(page)).toEqual(["Géométrie"]);
  await link(page, /Géométrie/).click();
  await link(page, "Edit or move").click();
  await page.getByLabel("In folder").selectOption({ label: "Term 1" });
  await button(page, "Save").click();
  await button(page, "Delete this lesson").click();
  await expect.poll(() => titlesOn(page)).toEqual(["Water"]);
  await goTo(page, "Lessons");
  await link(page, "Deleted items").click();
  await button(page.getByRole("listitem").filter({ hasText: "Géométrie" }), "Restore").click();
  await goTo(page, "Lessons");
  await link(page, /Term 1\s*2 lessons/).waitFor();
  phone.link.restore();
  await expect.poll(() => indicatorOn(page)).toBe("All saved");
  const stored = await admin.list("lessons");
  expect(stored.filter(({ folderId, deleted }) => folderId && !deleted)).toHaveLength(2);
  expect(stored.find(({ subject }) => subject === "Science").version.sitemap).toContain(neighbour.origin);

  // A pupil follows a subject, plays the other school's lesson and the copied unit, and has them at home.
  await phone.open("/account");
  await button(page, "Sign out").click();
  await phone.signIn("amina");
  await link(page, "My subjects").click();
  await page.getByRole("switch", { name: /Science/ }).click();
  await page.getByRole("switch", { name: /Reading/ }).click();
  await goTo(page, "Home");
  await link(page, /Water/).click();
  await button(page, "Bookmark").click();
  await button(page, "Bookmarked").waitFor();
  expect(await link(page, "Edit or move").count()).toBe(0);
  await link(page, "Open").click();
  await lessonText(page, "The water cycle");
  const pupil = await admin.signIn("amina");
  await expect.poll(() => pupil.list("lesson-places")).toHaveLength(1);
  await phone.open("/lessons?q=count");
  await link(page, /Count to three/).click();
  await link(page, "Open").click();
  await lessonText(page, "One, two, three");
  await phone.open("/");
  const section = (name) => page.locator("section", { has: page.getByRole("heading", { name }) });
  await expect.poll(() => titlesOn(section("Bookmarks"))).toEqual(["Water"]);
  await expect.poll(() => titlesOn(section("New for you"))).toEqual(["The seed <b>"]);
  await expect.poll(() => titlesOn(section("Carry on"))).toContain("Water");
});
