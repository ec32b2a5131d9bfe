import { join } from "node:path";
import type { CDPSession, Page } from "playwright-core";
import { PHONE_SCREEN } from "../../../testing/phone.ts";
import { axeFaults } from "./axe.ts";
import { controlsOnPage } from "./controls.ts";
import { keyboardFaults } from "./keyboard.ts";
import { layoutFaults } from "./layout.ts";

export const NARROW_SCREEN = { width: 320, height: 568 };

/** A folder in which to save pictures of every stop, for a person to look at. */
const PICTURES = process.env.DAFTARI_SCREENSHOTS;

/** Runs in the page. A field's value counts as shown, and so does a line that is too far down to be drawn. */
function isShowing(text: string): boolean {
  const values = [...document.querySelectorAll("input")].map(({ value }) => value);
  return `${document.body.textContent} ${values}`.includes(text) && !document.querySelector(".loading");
}

/** Goes from screen to screen in one page, and notes whatever is wrong with each. */
export class Tour {
  readonly faults: string[] = [];
  readonly paths: string[] = [];
  private readonly page: Page;
  private readonly browser: CDPSession;
  private readonly seenLooks: string[] = [];

  constructor(page: Page, browser: CDPSession) {
    this.page = page;
    this.browser = browser;
  }

  /** The browser's own setting, as a person would change it. */
  async setTextSize(percent: 100 | 200): Promise<void> {
    const standard = (16 * percent) / 100;
    await this.browser.send("Page.setFontSizes", { fontSizes: { standard, fixed: (13 * percent) / 100 } });
    if ((await this.page.evaluate(() => matchMedia("(max-width: 12rem)").matches)) !== (percent === 200)) {
      throw new Error(`The browser did not set its text to ${percent}%`);
    }
  }

  /** Follows a link to `path` within the app, and waits for its screen, which is known by a text that it `shows`. */
  async go(path: string, shows: string): Promise<void> {
    const left = await this.page.evaluateHandle((href) => {
      const heading = location.pathname === href.split(/[?#]/)[0] ? null : document.querySelector("h1");
      document.querySelector<HTMLElement>(".toast > :last-child")?.click();
      const link = Object.assign(document.createElement("a"), { href });
      document.body.append(link);
      link.click();
      link.remove();
      return heading;
    }, path);
    await this.page.waitForFunction((heading) => !heading?.isConnected, left);
    await this.waitFor(shows);
  }

  async visit(name: string, path: string, shows: string): Promise<void> {
    await this.go(path, shows);
    if (!(await this.page.evaluate(() => document.activeElement?.matches("h1, main :is(input, iframe)")))) {
      this.faults.push(`${name}: the focus is not on the new screen`);
    }
    await this.check(name);
  }

  /** For what a tap has led to. The tapped control may have gone, but the focus must not go with it. */
  async after(name: string, shows: string): Promise<void> {
    await this.waitFor(shows);
    if (await this.page.evaluate(() => document.activeElement === document.body)) {
      this.faults.push(`${name}: the focus is lost`);
    }
    await this.check(name);
  }

  async look(name: string, shows: string): Promise<void> {
    await this.waitFor(shows);
    await this.check(name);
  }

  /** Everything that is wrong with the page as it stands. */
  async inspect(): Promise<string[]> {
    const { page } = this;
    const controls = await page.evaluateHandle(controlsOnPage);
    const faults = await controls.evaluate(layoutFaults);
    faults.push(...(await axeFaults(page, this.seenLooks)));
    faults.push(...(await keyboardFaults(page, controls)));
    await this.setTextSize(200);
    const enlarged = await controls.evaluate(layoutFaults);
    // With large text only a toast floats over the page, so only then can the walk differ.
    if (await page.evaluate(() => !!document.querySelector(".toast"))) {
      enlarged.push(...(await keyboardFaults(page, controls)));
    }
    await this.setTextSize(100);
    return [...new Set([...faults, ...enlarged.map((fault) => `at 200%, ${fault}`)])];
  }

  /** Saves the page as it would be printed, if pictures are wanted. */
  async print(name: string): Promise<void> {
    if (PICTURES) {
      await this.page.pdf({
        path: join(PICTURES, "printed", `${name}.pdf`),
        format: "A4",
        margin: { top: "1cm", right: "1cm", bottom: "1cm", left: "1cm" },
        preferCSSPageSize: true,
      });
    }
  }

  async waitFor(text: string): Promise<void> {
    await this.page.waitForFunction(isShowing, text).catch((cause) => {
      throw new Error(`${this.page.url()} does not show “${text}”`, { cause });
    });
  }

  private async check(name: string): Promise<void> {
    this.paths.push(await this.page.evaluate(() => location.pathname));
    if (PICTURES) {
      await this.photograph(
        PICTURES,
        `${String(this.paths.length).padStart(3, "0")}-${name.replace(/\W+/g, "-")}.png`,
      );
    }
    this.faults.push(...(await this.inspect()).map((fault) => `${name}: ${fault}`));
  }

  private async photograph(folder: string, file: string): Promise<void> {
    const { page } = this;
    const save = async (kind: string, width: number, height: number): Promise<void> => {
      await page.setViewportSize({ width, height });
      await page.screenshot({ path: join(folder, kind, file) });
    };
    await save("phone", PHONE_SCREEN.width, PHONE_SCREEN.height);
    await this.setTextSize(200);
    await save("large-text", NARROW_SCREEN.width, 2 * NARROW_SCREEN.height);
    await this.setTextSize(100);
    await page.setViewportSize(NARROW_SCREEN);
  }
}
