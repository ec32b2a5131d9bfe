import { BlobWriter, TextReader, ZipWriter } from "@zip.js/zip.js";
import { strToU8, zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import {
  epubFiles,
  h5pFiles,
  htmlFiles,
  pdfBytes,
  TINCAN_ACTIVITY,
  tinCanFiles,
} from "../../../testing/lesson-packages.ts";
import { fixture, LESSONS, zipOf } from "../../../testing/lessons.ts";
import { CONTENT_LIMITS } from "../limits.ts";
import { draftOf, openLesson } from "./import-lesson.ts";
import { readWhole } from "./lesson-file.ts";

const read = async (bytes, name = "my_file.bin") => draftOf(await openLesson(new Blob([bytes])), name);
const renamed = (files, rename) =>
  Object.fromEntries(Object.entries(files).map(([path, body]) => [rename(path), body]));
const without = (files, path) =>
  Object.fromEntries(Object.entries(files).filter(([other]) => other !== path));
const book = () => epubFiles({ version: 3, title: "Book", language: "en", chapters: [["One", "Text"]] });
const encryptedBy = (algorithm) => ({
  ...book(),
  "META-INF/encryption.xml": `<encryption><e:EncryptedData><e:EncryptionMethod Algorithm="${algorithm}"/></e:EncryptedData></encryption>`,
});
const launching = (launch) => {
  const files = tinCanFiles();
  return zipOf({ ...files, "tincan.xml": files["tincan.xml"].replace("quiz.html", launch) });
};

/** A zip of one page, with a field of its index changed. */
function patched(content, change, level = 6) {
  const zip = Buffer.from(zipSync({ "index.html": strToU8(content) }, { level }));
  change(zip, zip.lastIndexOf("PK\x01\x02"));
  return zip;
}

describe("importing", () => {
  it.each([
    ["video", "video.webm", "sw", undefined],
    ["audio", "audio.ogg", "sw", undefined],
    ["pdf", "document.pdf", "en", undefined],
    ["epub2", "OEBPS/book.opf", "en", "OEBPS/front.svg"],
    ["epubRightToLeft", "OEBPS/book.opf", "ar", "OEBPS/front.svg"],
    ["epubFixed", "OEBPS/book.opf", "en", "OEBPS/front.svg"],
    ["h5p", "h5p.json", "en", "content/images/front.svg"],
    ["tincan", "quiz.html", "en", undefined],
    ["html", "index.html", "en", "pictures/front.svg"],
  ])("finds the title, language and cover of %s, whatever its name", async (kind, entry, language, cover) => {
    const { bytes, format, title } = LESSONS[kind]();
    expect(await read(bytes)).toMatchObject({ format, entry, cover, found: { title, language } });
  });

  it.each([
    ["mp3", "audio", "cover.png"],
    ["m4a", "audio", "cover.png"],
    ["flac", "audio", "cover.png"],
    ["mp4", "video", undefined],
  ])("reads the tags of %s", async (extension, format, cover) => {
    const found = { title: "Kimya ñ", language: "sw" };
    expect(await read(fixture(`tagged.${extension}`))).toMatchObject({
      format,
      entry: `${format}.${extension}`,
      cover,
      found,
    });
  });

  it("reads a page in an old encoding, and otherwise names a lesson after its file", async () => {
    const page = Buffer.from(
      "<!DOCTYPE html><meta charset=iso-8859-1><title>\n Ni\xf1o &amp; caf&eacute;</title>",
      "latin1",
    );
    expect((await read(page)).found.title).toBe("Niño & café");
    const stray = Buffer.concat([Buffer.from("<html><title>Niño café</title>"), Buffer.of(0xeb)]);
    expect((await read(stray)).found.title).toBe("Niño café");
    expect((await read(zipOf({ "start.htm": "Hello" }))).found).toEqual({ title: "my file" });
  });

  it("keeps a TinCan package's activity and launch query", async () => {
    const draft = await read(launching(".\\Quiz.html?a=1&amp;b=2"));
    expect(draft).toMatchObject({ entry: "quiz.html", entrySuffix: "?a=1&b=2", activityId: TINCAN_ACTIVITY });
  });

  it.each([htmlFiles, h5pFiles, tinCanFiles, book])(
    "makes the same lesson of a messy zip (%#)",
    async (files) => {
      const messy = {
        ...renamed(files(), (path) => `Somo la 1/é/${path}`.normalize("NFD").replace(/\//g, "\\")),
        "__MACOSX/Somo la 1/._index.html": "x",
        ".DS_Store": "x",
        "Somo la 1\\": "",
      };
      expect(await read(zipOf(messy))).toEqual(await read(zipOf(files())));
    },
  );

  it("reads UTF-8 names that the zip does not mark, and leaves out a site's own sitemap", async () => {
    const zip = Buffer.from(zipOf({ "ñ.html": "x", "sitemap.xml": "x" }));
    zip.writeUInt16LE(0, 6);
    zip.writeUInt16LE(0, zip.indexOf("PK\x01\x02") + 8);
    expect((await read(zip)).files).toMatchObject([{ path: "ñ.html" }]);
  });

  it("takes a site that embeds a package as a site, and a book with scrambled fonts as a book", async () => {
    const site = { ...htmlFiles(), ...renamed(h5pFiles(), (path) => `quiz/${path}`) };
    expect((await read(zipOf(site))).format).toBe("html");
    expect((await read(zipOf(encryptedBy("http://www.idpf.org/2008/embedding")))).format).toBe("epub");
  });

  it.each([
    ["Cyrillic", "und", "\xd1\xeb\xee\xe6\xe5\xed\xe8\xe5", "my file"],
    ["Arabic", "en", "\xc7\xe1\xcc\xe3\xda 1", "my file"],
    ["Turkish", "und", "Toplama i\xfelemi", "my file"],
    ["Czech", "cs", "S\xe8\xedt", "my file"],
    ["Western", "fr", "L\x92\xe9t\xe9 cr\xe9\xe9", "L’été créé"],
  ])("takes no garbled title from an h5p.json in a %s code page", async (_, language, saved, title) => {
    const manifest = JSON.stringify({ ...JSON.parse(h5pFiles()["h5p.json"]), language, title: saved });
    const draft = await read(zipOf({ ...h5pFiles(), "h5p.json": Buffer.from(manifest, "latin1") }));
    expect(draft.found.title).toBe(title);
  });

  it.each(["utf8", "utf16le"])("takes any title from an h5p.json in %s", async (encoding) => {
    const manifest = h5pFiles()["h5p.json"].replace("Adding up", "Сложение");
    const draft = await read(zipOf({ ...h5pFiles(), "h5p.json": Buffer.from(manifest, encoding) }));
    expect(draft.found.title).toBe("Сложение");
  });

  it("reads a packed file again from its middle", async () => {
    const text = Array.from({ length: 50_000 }, (_, n) => n).join();
    const file = (await openLesson(new Blob([zipOf({ "index.html": text })]))).files.get("index.html");
    const rest = await readWhole({ ...file, read: () => file.read(200_001) });
    expect(Buffer.from(rest).toString()).toBe(text.slice(200_001));
  });

  it.each(["rc4-40", "aes-128", "aes-256"])(
    "refuses a PDF with %s only if it needs a password",
    async (cipher) => {
      expect((await read(fixture(`${cipher}-open.pdf`))).format).toBe("pdf");
      await expect(read(fixture(`${cipher}-locked.pdf`))).rejects.toMatchObject({ fault: "encrypted" });
    },
  );

  it("finds a PDF's title in a compressed object stream", async () => {
    expect((await read(fixture("compressed.pdf"))).found).toEqual({
      title: "Kurasa (mbili) ق",
      language: "en",
    });
  });
});

describe("a file that cannot be published", () => {
  const page = { "index.html": "x" };
  async function withPassword() {
    const writer = new ZipWriter(new BlobWriter(), { password: "secret", useWebWorkers: false });
    await writer.add("index.html", new TextReader("x"));
    return writer.close();
  }
  const manyFiles = () =>
    zipSync(
      Object.fromEntries(
        Array.from({ length: CONTENT_LIMITS.files + 1 }, (_, n) => [`${n}`, new Uint8Array()]),
      ),
      { level: 0 },
    );

  it.each([
    ["empty", "", () => ""],
    ["unknown", "", () => "Dear parents"],
    ["unknown", "", () => zipOf({ "word/document.xml": "<a/>" })],
    ["cut-short", "", () => LESSONS.html().bytes.slice(0, -60)],
    ["cut-short", "", () => pdfBytes().slice(0, -20)],
    ["cut-short", "", () => fixture("video.webm").slice(0, -20)],
    ["cut-short", "", () => fixture("tagged.mp4").slice(0, -20)],
    ["damaged", "index.html", () => patched("abcdef", (zip) => zip.write("X", zip.indexOf("abcdef")), 0)],
    [
      "damaged",
      "index.html",
      () =>
        patched("a".repeat(500_000), (zip, at) => {
          zip.writeUInt32LE(10, at + 24);
          zip.writeUInt32LE(10, 22);
        }),
    ],
    [
      "too-large",
      "",
      () => patched("a", (zip, at) => zip.writeUInt32LE(CONTENT_LIMITS.lessonBytes + 1, at + 24)),
    ],
    ["too-many", "", manyFiles],
    ["compression", "index.html", () => patched("a", (zip, at) => zip.writeUInt16LE(14, at + 10))],
    ["encrypted", "", withPassword],
    ["encrypted", "", () => zipOf(encryptedBy("http://www.w3.org/2001/04/xmlenc#aes128-cbc"))],
    ["escapes", "a/../../b", () => zipOf({ ...page, "a/../../b": "x" })],
    ["escapes", "..\\b", () => zipOf({ ...page, "..\\b": "x" })],
    ["escapes", "/b", () => zipOf({ ...page, "/b": "x" })],
    ["escapes", "C:\\b", () => zipOf({ ...page, "C:\\b": "x" })],
    ["bad-path", "a?b", () => zipOf({ ...page, "a\x1bb": "x" })],
    ["same-path", "a/b", () => zipOf({ ...page, "a/b": "x", "a\\b": "y" })],
    ["no-start-page", "", () => zipOf({ "a.html": "x", "b.html": "x" })],
    ["no-libraries", "H5P.OneButton-1.0", () => zipOf(without(h5pFiles(), "H5P.OneButton-1.0/library.json"))],
    [
      "missing-file",
      "H5P.OneButton-1.0/button.js",
      () => zipOf(without(h5pFiles(), "H5P.OneButton-1.0/button.js")),
    ],
    ["bad-manifest", "h5p.json", () => zipOf({ ...h5pFiles(), "h5p.json": "{" })],
    ["missing-file", "1.xhtml", () => zipOf(without(book(), "OEBPS/1.xhtml"))],
    ["bad-manifest", "OEBPS/book.opf", () => zipOf({ ...book(), "OEBPS/book.opf": "<package>" })],
    ["missing-file", "gone.html", () => launching("gone.html")],
    ["outside-launch", "https://a.example/", () => launching("https://a.example/")],
  ])("is refused as %s %s (%#)", async (fault, subject, make) => {
    await expect(read(await make())).rejects.toMatchObject({ fault, subject });
  });
});
