import type { Messages } from "../en/index.ts";

export const root: Messages["root"] = {
  headline: "Siku ya shule yako, kwa intaneti au bila",
  points: {
    offline: "Ita mahudhurio popote. Hutumwa mtandao ukipatikana.",
    safe: "Kazi iliyohifadhiwa iko salama, hata simu ikizima.",
    small: "Hakuna cha kusakinisha, na hutumia bando kidogo sana.",
  },
  about:
    "Daftari hutunza watu, madarasa, mahudhurio na mafunzo ya shule kwenye simu na vishikwambi ilivyo navyo tayari.",
  remembered: "Zilizotumika kwenye kifaa hiki",
  forget: "Sahau",
  forgetNamed: (name) => `Sahau ${name}`,
  find: "Tafuta shule yako",
  findLabel: "Jina lake au kiungo chake",
  openLink: "Fungua kiungo hiki",
  notFound: "Hakuna shule yenye jina hilo kwenye orodha. Omba kiungo kutoka shule yako, na ukiandike hapa.",
  code: "Msimbo wa usajili",
  codeHint: "Kutoka kwa mwendeshaji wa huduma hii.",
  create: "Fungua tovuti ya shule yako",
  schoolName: "Jina la shule",
  address: "Anwani ya wavuti",
  addressHint: (host) => `Shule yako itapatikana ${host}`,
  addressExample: "shule-yako",
  aboutYou: "Kuhusu wewe, msimamizi wake wa kwanza",
  submit: "Fungua tovuti",
  errors: {
    "slug-malformed":
      "Anwani ya wavuti inaweza kuwa na herufi ndogo a hadi z, tarakimu na kistari kimojakimoja tu.",
    "slug-reserved": "Anwani hiyo ya wavuti imetengwa. Chagua nyingine.",
  },
};
