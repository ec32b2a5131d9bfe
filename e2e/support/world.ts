import { join } from "node:path";
import type { Locator, Page } from "playwright-core";
import { expect, inject, onTestFinished } from "vitest";
import { send } from "../../cli/http.ts";
import { ROOT } from "../../cli/paths.ts";
import { dayIn } from "../../shared/school/calendar.ts";
import { PHONE_SCREEN, PHONE_TIME_ZONE, Phone } from "../../testing/phone.ts";
import { type Caller, createSchool } from "../../testing/school.ts";

export const PUPILS = ["Amina", "Baraka", "Chinedu"];

/** The day on every phone. Unlike the day in UTC, it stays the same throughout a run. */
export const TODAY = dayIn(PHONE_TIME_ZONE, Date.now());

/** A phone that lasts for one test. The test fails if a page threw or broke the security policy. */
export async function newPhone(
  origin: string,
  screen = PHONE_SCREEN,
  moreArguments: string[] = [],
): Promise<Phone> {
  const browser = inject("browser");
  const withMore = {
    ...browser,
    // Read at each launch, so that a test can change the browser between two.
    get args() {
      return [...(browser.args ?? []), ...moreArguments];
    },
  };
  const phone = await Phone.start(withMore, origin, screen);
  onTestFinished(async ({ task }) => {
    if (task.result?.state === "fail") {
      const path = join(
        ROOT,
        "test-results",
        `${task.name.replace(/\W+/g, "-").slice(0, 60)}-${phone.link.port}.png`,
      );
      await phone.page.screenshot({ path, timeout: 5_000 }).catch(() => undefined);
    }
    await phone.dispose();
    expect(phone.faults).toEqual([]);
  });
  return phone;
}

/** The admin of a new school in which `grace` teaches `blue`, with three pupils. */
export async function newSchool(rootOrigin = inject("rootOrigin")): Promise<Caller> {
  const admin = await createSchool(send, rootOrigin);
  await admin.addUser("grace", "teacher", "Grace");
  await admin.addClass("blue", "Grade 4 Blue", ["grace"], PUPILS);
  return admin;
}

/** A phone on which somebody is signed in, showing today's register of `blue`. */
export async function phoneAtRegister(admin: Caller, username = "grace"): Promise<Phone> {
  const phone = await newPhone(admin.origin);
  await phone.signIn(username);
  await link(phone.page, /Grade 4 Blue/).click();
  await markButton(phone.page, "Amina", "Present").waitFor();
  return phone;
}

export function button(page: Page | Locator, name: string | RegExp): Locator {
  return page.getByRole("button", { name, exact: true });
}

export function link(page: Page | Locator, name: string | RegExp): Locator {
  return page.getByRole("link", { name, exact: true });
}

export function goTo(page: Page, name: string): Promise<void> {
  return link(page.getByRole("navigation", { name: "Main menu" }), name).click();
}

export function markButton(page: Page, pupil: string, status: string): Locator {
  return button(page.getByRole("group", { name: pupil, exact: true }), status);
}

/** Taps a mark, and waits until the screen shows it, which is when it has been saved. */
export async function mark(page: Page, pupil: string, status: string): Promise<void> {
  await markButton(page, pupil, status).click();
  await markButton(page, pupil, status).and(page.locator("[aria-pressed=true]")).waitFor();
}

/** The register on screen: each pupil's name, with their mark or null. */
export function registerOn(page: Page): Promise<Record<string, string | null>> {
  return page
    .locator("fieldset.pupil")
    .evaluateAll((lines) =>
      Object.fromEntries(
        lines.map((line) => [
          line.querySelector("bdi")?.textContent,
          line.querySelector("[aria-pressed=true]")?.textContent ?? null,
        ]),
      ),
    );
}

export function indicatorOn(page: Page): Promise<string> {
  return page.locator(".indicator").innerText();
}

/** The marks that the server holds, as `personId status`, in order. */
export async function marksAt(admin: Caller): Promise<string[]> {
  return (await admin.list("attendance")).map(({ personId, status }) => `${personId} ${status}`);
}
