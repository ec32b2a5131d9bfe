import { createHash, randomBytes } from "node:crypto";
import { expect, it } from "vitest";
import { h5pFiles } from "../testing/lesson-packages.ts";
import { LESSONS, publish, siteOf, zipOf } from "../testing/lessons.ts";
import { button, link, newPhone, newSchool } from "./support/world.ts";

async function choose(page, { name, bytes }) {
  await page.getByLabel("Choose a file").setInputFiles({ name, mimeType: "", buffer: Buffer.from(bytes) });
}

const row = (page, text) => page.getByRole("listitem").filter({ hasText: text });
const hashOf = (bytes) => createHash("sha256").update(Buffer.from(bytes)).digest("base64url");

/** The names of the copies that are waiting in OPFS. */
function waitingFiles(page) {
  return page.evaluate(async () => {
    const folder = await (await navigator.storage.getDirectory()).getDirectoryHandle("uploads");
    return Array.fromAsync(folder.keys());
  });
}

it("[C2] [C4] a lesson queued with no link is published after a restart, from the middle of its file", async () => {
  const admin = await newSchool();
  const phone = await newPhone(admin.origin);
  await phone.signIn("grace");
  expect(phone.link.traffic.requests.filter((line) => /optional-(?!qr-)/.test(line))).toEqual([]);

  // With no link, and before the importers have ever been fetched.
  phone.link.cut();
  let page = await phone.open("/publish");
  const noise = randomBytes(1_500_000);
  await choose(page, siteOf({ "index.html": "<title>Noise</title>", "noise.bin": noise }));
  await page.getByLabel("Title").fill("Static");
  await button(page, "Publish").click();
  await row(page, "Static").getByText("Waiting for the Internet").waitFor();

  // The link returns, and fails again after the first part.
  phone.link.restore();
  phone.link.block(/^PUT \/api\/uploads\/.*\/[1-9]\d*\?/);
  const parts = () => phone.link.traffic.requests.filter((line) => line.startsWith("PUT /api/uploads"));
  const progress = () => admin.json("POST", `/api/uploads/${hashOf(noise)}`, { size: noise.length });
  await expect.poll(async () => (await progress()).received).toBeGreaterThan(0);
  await phone.kill();
  expect(await admin.list("lessons")).toEqual([]);
  phone.link.restore();
  phone.link.resetTraffic();
  await phone.launch();
  page = await phone.open("/publish");
  await link(row(page, "Static"), "Open lesson").waitFor();
  expect(parts()[0]).not.toContain("/0?");
  const [lesson] = await admin.list("lessons");
  const sent = await admin.call("GET", lesson.version.sitemap.replace("sitemap.xml", "noise.bin"));
  expect(hashOf(await sent.arrayBuffer())).toBe(hashOf(noise));

  // Files that wait for Wi-Fi are checked at once. One is faulty, one is cancelled, and one goes anyway.
  await page.getByRole("switch", { name: "Send on Wi-Fi only" }).click();
  const { "H5P.OneButton-1.0/library.json": _, ...bare } = h5pFiles();
  await choose(page, { name: "bare.h5p", bytes: zipOf(bare) });
  await button(page, "Publish").click();
  await row(page, "bare.h5p").getByText("lacks libraries that it needs: H5P.OneButton-1.0").waitFor();
  await choose(page, LESSONS.video());
  await button(page, "Publish").click();
  await row(page, "Three colours").getByText("Waiting for Wi-Fi").waitFor();
  await button(row(page, "Three colours"), "Cancel").click();
  page = await phone.open(`/publish?lesson=${lesson.id}`);
  await page.getByRole("switch", { name: "Send on Wi-Fi only" }).click();
  await choose(page, LESSONS.epub3());
  await button(page, "Publish").click();
  await button(row(page, "A new book"), /^Use data/).click();
  await link(row(page, "A new book"), "Open lesson").waitFor();
  expect(await admin.list("lessons")).toMatchObject([{ title: "Static", version: { format: "epub" } }]);
  await expect.poll(() => waitingFiles(page)).toEqual([]);

  // Opened directly on the space's origin, an uploaded page or picture runs no script.
  const script = `<script>document.getElementById("proof").textContent = "ran"</script>`;
  const { base } = await publish(
    admin,
    siteOf({
      "index.html": `<p id="proof">inert</p>${script}`,
      "a.svg": `<svg xmlns="http://www.w3.org/2000/svg"><text id="proof">inert</text>${script}</svg>`,
    }),
    { isPublic: true },
  );
  for (const path of ["index.html", "a.svg"]) {
    await phone.open(base + path);
    expect(await page.evaluate(() => [origin, document.getElementById("proof").textContent])).toEqual([
      "null",
      "inert",
    ]);
  }
});
