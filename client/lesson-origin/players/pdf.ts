import * as pdfjs from "pdfjs-dist/legacy/build/pdf.mjs";
import type { ContentsEntry } from "../protocol.ts";
import { fail, play, tell } from "./player.ts";

const ZOOMS = [1, 1.5, 2, 3];
/** Four bytes each, on a phone with little memory. */
const MAX_PIXELS = 5_000_000;
const WIDEST_PAGE = 900;

type Outline = Awaited<ReturnType<pdfjs.PDFDocumentProxy["getOutline"]>>;

function contentsOf(outline: Outline | null, depth = 0): ContentsEntry[] {
  return (outline ?? []).flatMap(({ title, dest, items }) => [
    ...(dest ? [{ label: title, target: JSON.stringify(dest), depth }] : []),
    ...contentsOf(items, depth + 1),
  ]);
}

async function draw(page: pdfjs.PDFPageProxy, width: number): Promise<HTMLElement> {
  const viewport = page.getViewport({ scale: width / page.getViewport({ scale: 1 }).width });
  const density = Math.min(Math.max(2, devicePixelRatio), Math.sqrt(MAX_PIXELS / (width * viewport.height)));
  const canvas = document.createElement("canvas");
  canvas.width = width * density;
  canvas.height = viewport.height * density;
  await page.render({ canvas, viewport, transform: [density, 0, 0, density, 0, 0] }).promise;
  const sheet = document.createElement("div");
  sheet.style.cssText = `width:${width}px;height:${viewport.height}px;--total-scale-factor:${viewport.scale};--scale-round-x:1px;--scale-round-y:1px`;
  const container = document.createElement("div");
  container.className = "words";
  sheet.append(canvas, container);
  await new pdfjs.TextLayer({ textContentSource: page.streamTextContent(), container, viewport }).render();
  page.cleanup();
  return sheet;
}

/** One page at a time, so that memory does not grow with the document. The position is its number. */
play(async ({ entry, position }) => {
  const here = new URL("./", location.href).href;
  pdfjs.GlobalWorkerOptions.workerSrc = `${here}pdf.worker.js`;
  const pdf = await pdfjs.getDocument({
    url: new URL(entry, location.href).href,
    standardFontDataUrl: here,
    wasmUrl: here,
    useWorkerFetch: false,
    disableAutoFetch: true,
    disableStream: true,
  }).promise;
  const view = document.createElement("div");
  view.className = "pdf";
  view.tabIndex = 0;
  document.body.append(view);
  const count = pdf.numPages;
  let number = 1;
  let zoom = 0;
  let latest = 0;

  async function show(wanted: number): Promise<void> {
    const next = Math.min(Math.max(1, wanted), count);
    const isTurned = next !== number;
    const turn = ++latest;
    number = next;
    const width = Math.min(view.clientWidth || WIDEST_PAGE, WIDEST_PAGE) * (ZOOMS[zoom] ?? 1);
    const sheet = await draw(await pdf.getPage(number), width);
    if (turn === latest) {
      view.replaceChildren(sheet);
      if (isTurned) {
        view.scrollTo(0, 0);
      }
      const progress = {
        position: String(number),
        percent: (100 * number) / count,
        completed: number === count,
      };
      tell({ type: "progress", progress, page: { number, count } });
    }
  }

  await show(Math.floor(Number(position)) || 1);
  addEventListener("resize", () => show(number).catch(fail));
  return {
    contents: contentsOf(await pdf.getOutline()),
    rightToLeft: false,
    canZoom: true,
    turn: (by) => show(number + by),
    zoom(by) {
      zoom = Math.min(Math.max(0, zoom + by), ZOOMS.length - 1);
      return show(number);
    },
    async go(target) {
      const named: string | unknown[] = JSON.parse(target);
      const [page] = (typeof named === "string" ? await pdf.getDestination(named) : named) ?? [];
      if (page !== undefined) {
        await show(1 + (typeof page === "number" ? page : await pdf.getPageIndex(page)));
      }
    },
  };
});
