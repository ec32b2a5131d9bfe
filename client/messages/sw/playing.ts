import type { Messages } from "../en/index.ts";
import { number } from "./plural.ts";

export const playing: Messages["playing"] = {
  keep: "Tunza kwenye kifaa",
  measuring: "Inapima ukubwa…",
  needs: (size) => `Hadi ${size} za kupakua.`,
  needsNothing: "Kifaa hiki tayari kinalo lote.",
  roomLeft: (size) => `Kuna nafasi ya ${size}.`,
  tooBig: (size) => `Kifaa hiki kina nafasi ya ${size} tu.`,
  freeSpace: "Ongeza nafasi",
  wifiOnly: "Wi-Fi tu",
  wifiOnlyHint: "Subiri mtandao usiotumia bando.",
  download: "Pakua",
  pause: "Sitisha",
  resume: "Endelea",
  cancel: "Ghairi",
  remove: "Ondoa kwenye kifaa",
  removed: "Limeondolewa kwenye kifaa hiki",
  downloaded: (done, total) => `${done} kati ya ${total}`,
  olderAvailable: "Toleo la awali lipo bila intaneti.",
  stages: {
    done: "Lipo bila intaneti",
    downloading: "Inapakua…",
    paused: "Imesitishwa",
    "awaiting-wifi": "Inasubiri Wi-Fi",
    "awaiting-link": "Inasubiri intaneti",
    failed: "Halijapakuliwa",
  },

  lesson: "Funzo",
  opening: "Inafungua funzo…",
  previous: "Ukurasa uliopita",
  next: "Ukurasa unaofuata",
  contents: "Yaliyomo",
  smaller: "Punguza",
  larger: "Kuza",
  pageOf: (page, count) => `${number(page)} / ${number(count)}`,
  percent: (percent) => `${number(percent)}%`,
  cannotOpen: "Funzo hili halifunguki",
  notHere: "Funzo hili halipo kwenye kifaa hiki. Unganisha intaneti, kisha ujaribu tena.",
  partNotHere: "Sehemu ya funzo hili haipo kwenye kifaa hiki.",
  cannotPlay: (detail) =>
    `Huenda faili yake imeharibika, au ni ya aina ambayo kivinjari hiki hakifungui. Mwambie mwalimu wako. (${detail})`,

  storage: {
    title: "Nafasi",
    device: "Kwenye kifaa hiki",
    kept: "Mafunzo yaliyotunzwa",
    unkept: "Mafunzo yaliyofunguliwa karibuni",
    app: "Daftari na taarifa za shule",
    free: "Iliyobaki",
    clear: "Ondoa ya karibuni",
    clearHint: "Haya pia huondoka yenyewe nafasi ikipungua. Kazi yako haiondolewi kamwe.",
    cleared: "Yameondolewa",
    noneKept: "Hakuna funzo lililotunzwa. Fungua moja na uchague “Tunza kwenye kifaa”.",
    browse: "Tafuta funzo",
    removeNamed: (title) => `Ondoa ${title} kwenye kifaa hiki`,
  },

  errors: {
    "file-corrupt":
      "Faili moja ya funzo hili inafika ikiwa imeharibika kila mara. Jaribu tena baadaye, au mwambie mwalimu wako.",
    "file-gone": "Faili moja ya funzo hili haipo tena ilipochapishwa. Mwambie mwalimu wako.",
    "no-room":
      "Kifaa hiki hakina nafasi ya funzo hili. Ondoa jingine kwenye ukurasa wa Nafasi, kisha ujaribu tena.",
    "no-such-lesson": "Funzo hili halipo tena maktabani.",
    "player-gone": "Funzo hili linahitaji toleo jipya la Daftari. Sasisha, kisha ujaribu tena.",
    "sitemap-unreadable":
      "Orodha ya faili za funzo hili haisomeki. Jaribu tena baadaye, au mwambie mwalimu wako.",
  },
};
