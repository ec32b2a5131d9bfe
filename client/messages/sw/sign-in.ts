import type { Messages } from "../en/index.ts";
import { number, plural } from "./plural.ts";

export const signIn: Messages["signIn"] = {
  title: "Ingia",
  lead: "Ingia mara moja ukiwa na intaneti. Baada ya hapo, Daftari hufanya kazi bila intaneti.",
  submit: "Ingia",
  forgotten: "Umesahau nenosiri? Mwombe mwalimu wako au msimamizi wa shule akupe jipya.",
  passkey: "Tumia ufunguo wa siri",
  join: "Jiunge kwa msimbo",
  recover: "Mimi ni msimamizi, nina msimbo wa dharura",
  recoveryCode: "Msimbo wa dharura",
  recoverLead: "Msimbo hutumika mara moja, na hukutoa kwenye vifaa vingine vyote. Tengeneza mpya baadaye.",
  who: "Wewe ni nani?",
  somebodyElse: "Mtu mwingine",
  pin: "PIN",
  open: "Fungua",
  forgottenLock: "Nimesahau",
  needsServer: "Unganisha intaneti na uingie tena. Kazi yako iko salama kwenye kifaa hiki.",
  tapPictures: "Gusa picha zako tatu",
  chosen: (count) => `Umechagua ${number(count)} kati ya 3`,
  wait: plural({ other: "Umejaribu mara nyingi mno. Subiri sekunde #." }),
  code: "Msimbo wa mwaliko",
  next: "Endelea",
  joinAs: (role, title) => (title ? `${role} · ${title}` : role),
  joinNow: "Jiunge",
  askToJoin: "Omba kujiunga",
  asked: "Ombi lako limetumwa. Shule ikiliidhinisha, ingia kwa jina lako la mtumiaji na nenosiri.",
};
