import { type BrowserContext, chromium, type Page } from "playwright-core";
import type { FoundBrowser } from "./find-browser.ts";
import { type LinkProxy, startLinkProxy } from "./link-proxy.ts";
import { PASSWORD } from "./school.ts";
import { scratchFolder } from "./scratch.ts";

export const PHONE_SCREEN = { width: 360, height: 640 };
export const DESKTOP_SCREEN = { width: 1280, height: 800 };

/** UTC, or an hour behind it when its midnight is near, so that a phone's day never changes during a run. */
export const PHONE_TIME_ZONE = new Date().getUTCHours() === 23 ? "Atlantic/Cape_Verde" : "UTC";

/** A full Chrome draws parts of its own window as web pages, which doubles the cost of starting it. */
const OWN_WINDOW =
  "WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,InitialWebUI,WebUIReloadButton,PreloadTopChromeWebUI,SpareRendererForSitePerProcess";
/** Our list replaces Playwright's, so it repeats those that matter here. */
const AS_PLAYWRIGHT =
  "AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose,HttpsUpgrades,HttpsFirstBalancedModeAutoEnable,LensOverlay,MediaRouter,PaintHolding,AvoidCorsURLLoaderRestartOnRedirect,OptimizationHints,NetworkTimeServiceQuerying,AimEnabled,PreconnectToSearch";

const ARGUMENTS = [
  `--disable-features=${OWN_WINDOW},${AS_PLAYWRIGHT}`,
  "--disable-gpu",
  "--disable-quic",
  // Whatever a page or the browser asks for, nothing but loopback resolves.
  "--host-resolver-rules=MAP *.localhost 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
];

/** A real browser with a profile of its own, behind a link of its own. It can be killed and reopened. */
export class Phone {
  readonly link: LinkProxy;
  /** The server's origin, as this phone reaches it. */
  readonly origin: string;
  /** Uncaught errors and policy violations, from every page so far. */
  readonly faults: string[] = [];
  context!: BrowserContext;
  page!: Page;
  private readonly browser: FoundBrowser;
  private readonly screen: typeof PHONE_SCREEN;
  private readonly profile = scratchFolder("profile");

  private constructor(browser: FoundBrowser, link: LinkProxy, origin: string, screen: typeof PHONE_SCREEN) {
    this.browser = browser;
    this.link = link;
    this.origin = origin.replace(/\d+$/, String(link.port));
    this.screen = screen;
  }

  /** Starts the browser on a blank page. */
  static async start(browser: FoundBrowser, origin: string, screen = PHONE_SCREEN): Promise<Phone> {
    const phone = new Phone(browser, await startLinkProxy(Number(new URL(origin).port)), origin, screen);
    await phone.launch();
    return phone;
  }

  async launch(): Promise<void> {
    this.context = await chromium.launchPersistentContext(this.profile.path, {
      executablePath: this.browser.executablePath,
      env: { ...process.env, ...this.browser.env },
      args: [...ARGUMENTS, ...(this.browser.args ?? [])],
      viewport: this.screen,
      locale: "en-GB",
      timezoneId: PHONE_TIME_ZONE,
    });
    this.context.setDefaultTimeout(60_000);
    this.context.on("weberror", (error) => this.faults.push(String(error.error().stack)));
    this.context.on(
      "console",
      (message) => /Content.Security.Policy/.test(message.text()) && this.faults.push(message.text()),
    );
    this.page = this.context.pages()[0] ?? (await this.context.newPage());
  }

  async open(path = "/", page = this.page): Promise<Page> {
    await page.goto(this.origin + path);
    return page;
  }

  /** Signs in, and waits until the app could start with no link. */
  async signIn(username: string, password = PASSWORD): Promise<void> {
    const page = this.page.url().startsWith(this.origin) ? this.page : await this.open();
    // Where somebody is signed in already, their names come first.
    const somebodyElse = page.getByRole("button", { name: "Somebody else" });
    await somebodyElse.or(page.getByLabel("Username")).waitFor();
    if (await somebodyElse.isVisible()) {
      await somebodyElse.click();
    }
    await page.getByLabel("Username").fill(username);
    await page.getByLabel("Password").fill(password);
    await page.getByRole("button", { name: "Sign in" }).click();
    await page.getByRole("navigation", { name: "Main menu" }).waitFor();
    await page.waitForFunction(() => navigator.serviceWorker.controller !== null);
  }

  /** Closes the browser in good order, and opens the app again. */
  async restart(path?: string): Promise<Page> {
    await this.context.close();
    await this.launch();
    return this.open(path);
  }

  /** Ends every process of the browser at once, as a flat battery would. */
  async kill(): Promise<void> {
    const session = await this.context.browser()?.newBrowserCDPSession();
    const { processInfo } = (await session?.send("SystemInfo.getProcessInfo")) ?? { processInfo: [] };
    const closed = this.context.waitForEvent("close");
    for (const { id } of processInfo) {
      try {
        process.kill(id, "SIGKILL");
      } catch {
        // It has already ended.
      }
    }
    await closed;
  }

  async dispose(): Promise<void> {
    await this.context.close();
    await this.link.close();
    this.profile.remove();
  }
}
