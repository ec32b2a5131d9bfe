/** The main story, as two people would tap it out. */
import { setTimeout as sleep } from "node:timers/promises";
import type { Locator, Page } from "playwright-core";
import { MINUTE, SECOND } from "../../shared/durations.ts";
import type { Phone } from "../../testing/phone.ts";
import { PASSWORD } from "../../testing/school.ts";

export const PUPILS = ["Amina", "Baraka", "Chinedu"];

const link = (page: Page | Locator, name: string | RegExp): Locator =>
  page.getByRole("link", { name, exact: true });
const button = (page: Page | Locator, name: string): Locator =>
  page.getByRole("button", { name, exact: true });

/**
 * Until the app is installed it is a web page like any other, so here a person does try again: when
 * the page fails to load or asks her to, or when nothing on it has moved for a minute.
 */
export async function install({ page, origin }: Phone, username: string): Promise<void> {
  const briefly = { timeout: 5 * SECOND };
  let seen = { html: "", at: 0 };
  const isInstalled = async (): Promise<boolean> => {
    const html = await page.content();
    seen = html === seen.html ? seen : { html, at: Date.now() };
    const asks = !page.url().startsWith(origin) || (await button(page, "Try again").isVisible());
    if (asks || Date.now() - seen.at > MINUTE) {
      console.error(`           ${username} loads the page`);
      seen = { html, at: Date.now() };
      await page.goto(origin, { timeout: MINUTE, waitUntil: "commit" });
    } else if (await page.getByLabel("Username").isVisible()) {
      await page.getByLabel("Username").fill(username, briefly);
      await page.getByLabel("Password").fill(PASSWORD, briefly);
      await button(page, "Sign in").click(briefly);
    }
    const hasMenu = await page.getByRole("navigation", { name: "Main menu" }).isVisible();
    return hasMenu && page.evaluate(() => navigator.serviceWorker.controller !== null);
  };
  for (const deadline = Date.now() + 20 * MINUTE; Date.now() < deadline; await sleep(SECOND)) {
    // The page may change under any step. The next look sees what it has become.
    if (await isInstalled().catch(() => false)) {
      return;
    }
  }
  throw new Error(`${username} could not install the app`);
}

type Step = (teacher: Phone, pupil: Phone) => Promise<unknown>;

/** Nobody reloads, or presses anything twice. */
export const STORY: Record<string, Step> = {
  async "the teacher takes the register"({ page }) {
    await link(page, /Grade 4 Blue/).click();
    for (const name of PUPILS) {
      const present = button(page.getByRole("group", { name, exact: true }), "Present");
      await present.click();
      await present.and(page.locator("[aria-pressed=true]")).waitFor();
    }
  },

  async "she assigns a lesson"({ page }) {
    await link(page.getByRole("navigation", { name: "Main menu" }), "Lessons").click();
    await link(page, /A short quiz/).click();
    await link(page, "Assign").click();
    await page.waitForFunction(() =>
      [...document.querySelectorAll("input")].some(({ value }) => value === "A short quiz"),
    );
    await button(page, "Assign").click();
    await link(page, "Edit").waitFor();
  },

  async "the pupil gets it"(_, { page }) {
    await link(page, /A short quiz.*Due/).click();
    await link(page, "A short quiz").click();
    await page.getByText("Available offline").waitFor();
  },

  async "and finishes it"(_, { page }) {
    await link(page, "Open").click();
    const lesson = page.frameLocator(".stage iframe").frameLocator("iframe");
    await lesson.getByText("Step 1").waitFor();
    await lesson.getByRole("button", { name: "Finish" }).click();
    await lesson.getByText("Score sent").waitFor();
  },

  "the teacher sees the score": ({ page }) =>
    page.locator(".gradebook tbody tr", { hasText: "Amina" }).getByText("80%").waitFor(),
};
