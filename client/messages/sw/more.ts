import type { Messages } from "../en/index.ts";

export const more: Messages["more"] = {
  title: "Zaidi",
  home: "Mwanzo",
  lessons: "Mafunzo",
  account: { title: "Akaunti", hint: "Nenosiri, kubadilisha mtumiaji, kutoka" },
  storage: { title: "Nafasi", hint: "Kinachotumia nafasi kwenye kifaa hiki" },
  reports: { title: "Ripoti", hint: "Mahudhurio, wanafunzi walio hatarini na mafunzo" },
  invitations: { title: "Mialiko", hint: "Watu wajiunge kwa kiungo au msimbo" },
  roster: { title: "Ingiza na toa orodha", hint: "Watu na madarasa katika jedwali" },
  settings: { title: "Mipangilio ya shule", hint: "Jina, saa za eneo, mihula na likizo" },
  xapiKeys: { title: "Funguo za xAPI", hint: "Unganisha zana nyingine za kujifunzia" },
};
