import type { Messages } from "../en/index.ts";
import { plural } from "./plural.ts";

export const classes: Messages["classes"] = {
  title: "Madarasa",
  add: "Ongeza darasa",
  name: "Jina la darasa",
  nameHint: "Kwa mfano, Darasa la 4 A.",
  create: "Ongeza darasa",
  none: "Bado hakuna madarasa",
  noneForAdmin: "Ongeza darasa lako la kwanza, kisha mwalimu na wanafunzi wake.",
  noneForTeacher: "Mwombe msimamizi wa shule akuongeze kwenye darasa.",
  pupils: plural({ one: "Mwanafunzi #", other: "Wanafunzi #" }),
  registerDone: "Mahudhurio ya leo tayari",
  registerNotTaken: "Mahudhurio ya leo bado",
  registerPartly: plural({ one: "# ameitwa leo", other: "# wameitwa leo" }),
  noSchoolToday: "Leo hakuna shule",
  notKept: "Hufunguka kwa intaneti",
  sections: "Darasa hili",
  tabs: { register: "Mahudhurio", work: "Kazi", reports: "Ripoti", members: "Watu", settings: "Mipangilio" },
  rename: "Hifadhi jina",
  keep: "Tunza darasa hili kwenye kifaa hiki",
  keepHint: "Wanafunzi wake na mahudhurio yake yote yatapatikana bila intaneti.",
  alwaysKept:
    "Unafundisha darasa hili, kwa hiyo hutunzwa kwenye kifaa hiki kila wakati na hufanya kazi bila intaneti.",
  cards: "Kadi za kuingia",
  cardsHint: "Chapisha kadi kwa kila mwanafunzi.",
  tablet: "Kishikwambi cha darasa",
  tabletHint: "Wanafunzi waingie kwa picha.",
  delete: "Futa darasa hili",
  deleted: (title) => `${title} limefutwa.`,
};
