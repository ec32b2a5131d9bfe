/** The oldest browsers that the app runs in, and what any other is shown. docs/browsers.md has the reasons. */
import type { HtmlTagDescriptor, Plugin } from "vite";
import { shortHash } from "./release.ts";

export const TARGET = ["chrome98", "firefox114", "safari16.4"];

const OLDEST = "Chrome 98, Firefox 114, Safari 16.4";

type Words = Record<"old" | "storage" | "scripts", string>;

/** These are shown where the app cannot run, and so cannot load its catalogue. */
const WORDS: Record<string, Words> = {
  en: {
    old: "This browser is too old for Daftari. Update it, or open this address in one of these, or a later one:",
    storage: "Daftari cannot save your work. Allow cookies and site data in the browser’s settings.",
    scripts: "Turn on JavaScript in the browser’s settings.",
  },
  fr: {
    old: "Ce navigateur est trop ancien pour Daftari. Mettez-le à jour, ou ouvrez cette adresse dans l’un de ceux-ci, ou un plus récent :",
    storage:
      "Daftari ne peut pas enregistrer votre travail. Autorisez les cookies et les données des sites dans les réglages du navigateur.",
    scripts: "Activez JavaScript dans les réglages du navigateur.",
  },
  es: {
    old: "Este navegador es demasiado antiguo para Daftari. Actualícelo, o abra esta dirección en uno de estos o en uno posterior:",
    storage:
      "Daftari no puede guardar su trabajo. Permita las cookies y los datos de sitios en los ajustes del navegador.",
    scripts: "Active JavaScript en los ajustes del navegador.",
  },
  sw: {
    old: "Kivinjari hiki ni cha zamani mno kwa Daftari. Kisasishe, au fungua anwani hii katika kimoja cha hivi, au kipya zaidi:",
    storage:
      "Daftari haiwezi kuhifadhi kazi yako. Ruhusu vidakuzi na data ya tovuti katika mipangilio ya kivinjari.",
    scripts: "Washa JavaScript katika mipangilio ya kivinjari.",
  },
  ar: {
    old: "هذا المتصفح قديم ولا يشغّل دفتري. حدّثه، أو افتح هذا العنوان في أحد هذه المتصفحات أو أحدث منها:",
    storage: "لا يستطيع دفتري حفظ عملك. اسمح بملفات تعريف الارتباط وبيانات المواقع في إعدادات المتصفح.",
    scripts: "فعّل JavaScript في إعدادات المتصفح.",
  },
};

function page(reason: keyof Words, more = ""): string {
  const lines = Object.entries(WORDS).map(
    ([language, words]) =>
      `<p lang="${language}" dir="${language === "ar" ? "rtl" : "ltr"}">${words[reason]}${more}</p>`,
  );
  return `<main id="unfit" class="lone stack"><h1>Daftari</h1>${lines.join("")}</main>`;
}

/**
 * ES5, so it is not bundled. `structuredClone` came in Chrome 98, and `CompressionStream` in Safari 16.4 and
 * Firefox 113. With site data blocked, a browser throws at the mention of `localStorage`.
 */
const CHECK_SCRIPT = `(function () {
var page;
try { window.localStorage; window.indexedDB.cmp(0, 0); } catch (_) { page = ${JSON.stringify(page("storage"))}; }
if (!window.structuredClone || !window.CompressionStream || /Firefox\\/113/.test(navigator.userAgent)) {
page = ${JSON.stringify(page("old", ` <b dir="ltr">${OLDEST}</b>`))};
}
if (page) { document.body.innerHTML = page; }
})();`;

/** Puts the check, and the page for no scripts, in the body of each page. So it runs before any module does. */
export function browserCheck(): Plugin {
  const fileName = `assets/browser-check-${shortHash(CHECK_SCRIPT)}.js`;
  return {
    name: "browser-check",
    apply: "build",
    generateBundle() {
      this.emitFile({ type: "asset", fileName, source: CHECK_SCRIPT });
    },
    transformIndexHtml: (): HtmlTagDescriptor[] => [
      { tag: "noscript", children: page("scripts"), injectTo: "body" },
      { tag: "script", attrs: { src: `/${fileName}` }, injectTo: "body" },
    ],
  };
}
