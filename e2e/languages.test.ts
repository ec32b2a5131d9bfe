import { expect, it } from "vitest";
import { send } from "../cli/http.ts";
import { lessonOriginOf } from "../shared/content/lesson-origin.ts";
import { PASSWORD } from "../testing/school.ts";
import { button, link, mark, marksAt, newPhone, newSchool } from "./support/world.ts";

it("a teacher chooses Arabic, and takes the register offline, from right to left", async () => {
  const admin = await newSchool();
  await admin.put("settings", [{ id: "school", language: "fr-SN" }]);
  const phone = await newPhone(admin.origin);
  const { page } = phone;
  const root = page.locator("html");
  const stored = () =>
    page.evaluate(async () => {
      const [name] = await caches.keys();
      const files = await (await caches.open(name)).keys();
      return files.flatMap(({ url }) => /optional-language-(\w+)-(?!older)/.exec(url)?.[1] ?? []).sort();
    });

  // The school's language comes before the browser's. Choosing another keeps what was typed.
  await phone.open();
  await page.getByLabel("Nom d’utilisateur").fill("grace");
  await page.getByLabel("Langue").selectOption("العربية");
  await page.getByText("الترجمة آلية").waitFor();
  await page.getByLabel("كلمة المرور").fill(PASSWORD);
  await button(page, "تسجيل الدخول").click();
  await link(page, /Grade 4 Blue/).waitFor();
  await expect.poll(stored).toContain("ar");
  expect(phone.link.traffic.requests.join()).not.toMatch(/optional-language-(es|sw)/);

  // A release installs where an older one had left its Swahili, and fetches its own before it is ready.
  await page.evaluate(async () => {
    const cache = await caches.open((await caches.keys())[0]);
    await cache.put("/assets/optional-language-sw-older.js", new Response(""));
    await navigator.serviceWorker.register("/service-worker.js?next");
  });
  await page.getByText("إصدار جديد جاهز.").waitFor();
  expect(await stored()).toContain("sw");

  phone.link.cut();
  await (await phone.context.newCDPSession(page)).send("Network.clearBrowserCache");
  await page.reload();
  await link(page, /Grade 4 Blue/).click();
  expect([await root.getAttribute("lang"), await root.getAttribute("dir")]).toEqual(["ar", "rtl"]);
  await mark(page, "Amina", "غائب");
  await button(page, "تسجيل الطالبَين الباقيَين حاضرَين").click();
  await page.getByRole("status").getByText("تغييرات تنتظر").waitFor();
  const line = page.getByRole("group", { name: "Amina" });
  const name = await line.locator("bdi").boundingBox();
  expect((await button(line, "حاضر").boundingBox()).x).toBeLessThan(name.x);
  const back = link(page, "رجوع").locator("svg");
  expect(await back.evaluate((icon) => getComputedStyle(icon).transform)).toBe("matrix(-1, 0, 0, 1, 0, 0)");

  // A language that the phone lacks changes nothing, until there is a link.
  await link(page, "المزيد").click();
  await page.getByLabel("اللغة").selectOption("Español");
  await page.getByText("هذا يحتاج إلى الإنترنت").waitFor();
  expect(await page.getByLabel("اللغة").inputValue()).toBe("ar");
  await page.getByLabel("اللغة").selectOption("Kiswahili");
  await page.getByRole("heading", { name: "Zaidi" }).waitFor();
  phone.link.restore();
  await page.getByLabel("Lugha").selectOption("Español");
  await link(page, "Sincronizar").click();
  expect(await root.getAttribute("dir")).toBe("ltr");
  await button(page, "Sincronizar ahora").click();
  await expect
    .poll(async () => (await marksAt(admin)).map((each) => each.split(" ")[1]).sort())
    .toEqual(["absent", "present", "present"]);
});

it("a notice page speaks the first of the browser's languages that it can", async () => {
  const lessons = lessonOriginOf((await newSchool()).origin);
  const pageIn = async (languages) =>
    (await send(`${lessons}/`, { headers: { "Accept-Language": languages } })).text();
  expect(await pageIn("de, ar-JO;q=0.8, en;q=0.5")).toMatch(/<html lang="ar" dir="rtl">.*هذا العنوان محجوز/s);
  expect(await pageIn("en-GB,fr;q=0.9")).toContain("<h1>This address is reserved</h1>");
});
