/** Phones that meet: each has a camera that can be pointed at another's screen, and WebRTC on loopback. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Locator } from "playwright-core";
import type { FoundBrowser } from "./find-browser.ts";
import { Phone } from "./phone.ts";
import { scratchFolder } from "./scratch.ts";

const VIEW = { width: 640, height: 480 };
const PIXELS = VIEW.width * VIEW.height;

/** Leaves the machine's other addresses out of every description, and so out of every code. */
const ONLY_LOOPBACK = `{
  const { get } = Object.getOwnPropertyDescriptor(RTCPeerConnection.prototype, "localDescription");
  Object.defineProperty(RTCPeerConnection.prototype, "localDescription", { get() {
    const own = get.call(this);
    return own && { type: own.type, sdp: own.sdp.replace(/a=candidate:(?!.* 127\\.0\\.0\\.1 ).*\\r\\n/g, "") };
  } });
}`;

/** Runs in a page: a screenshot as a camera sees it, askew and on a dull ground, as grey levels. */
const PHOTOGRAPH = `async (png) => {
  const picture = await createImageBitmap(new Blob([Uint8Array.from(atob(png), (c) => c.charCodeAt(0))]));
  const pen = new OffscreenCanvas(${VIEW.width}, ${VIEW.height}).getContext("2d");
  pen.fillStyle = "#666";
  pen.fillRect(0, 0, ${VIEW.width}, ${VIEW.height});
  pen.translate(${VIEW.width / 2}, ${VIEW.height / 2});
  pen.rotate(0.12);
  pen.drawImage(picture, -170, -170, 340, 340);
  const greys = pen.getImageData(0, 0, ${VIEW.width}, ${VIEW.height}).data.filter((_, at) => at % 4 === 1);
  return Array.from(greys, (grey) => String.fromCharCode(30 + grey * 0.35)).join("");
}`;

export class CameraPhone {
  phone!: Phone;
  private readonly scratch = scratchFolder("camera");
  private readonly film = join(this.scratch.path, "view.y4m");

  static async start(browser: FoundBrowser, origin: string): Promise<CameraPhone> {
    const self = new CameraPhone();
    self.lookAway();
    const args = [
      ...(browser.args ?? []),
      "--allow-loopback-in-peer-connection",
      "--use-fake-ui-for-media-stream",
      "--use-fake-device-for-media-stream",
      `--use-file-for-fake-video-capture=${self.film}`,
    ];
    self.phone = await Phone.start({ ...browser, args }, origin);
    await self.equip();
    return self;
  }

  async restart(): Promise<void> {
    await this.phone.context.close();
    await this.phone.launch();
    await this.equip();
  }

  /** Signs in, and waits until the app has fetched what a meeting needs. */
  async signIn(username: string): Promise<void> {
    await this.phone.signIn(username);
    await this.phone.page.waitForFunction(() => localStorage.getItem("readyToMeet") !== null);
  }

  /** The picture of this phone's code, once it shows one. */
  get picture(): Locator {
    return this.phone.page.getByRole("img", { name: "This phone’s code" });
  }

  async code(): Promise<string> {
    return (await this.phone.page.locator(".by-text code").textContent()) ?? "";
  }

  async lookAt(other: CameraPhone): Promise<void> {
    const png = (await other.picture.screenshot()).toString("base64");
    const greys: string = await other.phone.page.evaluate(`(${PHOTOGRAPH})("${png}")`);
    this.show(Buffer.from(greys, "latin1"));
  }

  lookAway(): void {
    this.show(Buffer.alloc(PIXELS, 60));
  }

  async paste(code: string): Promise<void> {
    const { page } = this.phone;
    const field = page.getByLabel("The other phone’s code");
    await field.waitFor({ state: "attached" });
    if (!(await field.isVisible())) {
      await page.getByText("Copy or paste the code").click();
    }
    await field.fill(code);
    await page.getByRole("button", { name: "Connect", exact: true }).click();
  }

  async dispose(): Promise<void> {
    await this.phone.dispose();
    this.scratch.remove();
  }

  private async equip(): Promise<void> {
    // With this permission the browser also has no need of mDNS.
    await this.phone.context.grantPermissions(["camera"]);
    await this.phone.context.addInitScript(ONLY_LOOPBACK);
  }

  /** Chromium reads the one frame again and again, so writing over it in place changes the view. */
  private show(greys: Buffer): void {
    const header = `YUV4MPEG2 W${VIEW.width} H${VIEW.height} F5:1 Ip A1:1 C420jpeg\nFRAME\n`;
    const frame = Buffer.concat([Buffer.from(header), greys, Buffer.alloc(PIXELS / 2, 128)]);
    writeFileSync(this.film, frame, { flag: this.phone ? "r+" : "w" });
  }
}
