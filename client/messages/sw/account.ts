import type { Messages } from "../en/index.ts";
import { number, plural } from "./plural.ts";

export const account: Messages["account"] = {
  title: "Akaunti",
  expired: "Unahitaji kuingia tena. Kazi yako iko salama kwenye kifaa hiki, na itatumwa ukiingia.",
  changePassword: "Badilisha nenosiri",
  currentPassword: "Nenosiri la sasa",
  signOut: "Toka",
  signOutHint: "Utahitaji intaneti ili kuingia tena.",
  unsent: plural({
    one: "Badiliko # halijafika shuleni. Litabaki kwenye kifaa hiki hadi uingie tena hapa.",
    other: "Mabadiliko # hayajafika shuleni. Yatabaki kwenye kifaa hiki hadi uingie tena hapa.",
  }),
  switchPerson: "Badilisha mtumiaji",
  sharing: "Kutumia kifaa hiki na wengine",
  sharingHint: "Kubadilisha mtumiaji hakukutoi kwenye akaunti, na hakuhitaji intaneti.",
  needsPin: "Chagua PIN kwanza, ili uweze kurudi bila intaneti.",
  newPin: "PIN mpya",
  pinHint: (length) => `Angalau tarakimu ${number(length)}. Inafungua akaunti yako kwenye kifaa hiki tu.`,
  setPin: "Weka PIN",
  pinSet: "PIN yako imewekwa",
  idle: "Funga kisipotumika",
  never: "Kamwe",
  afterMinutes: plural({ other: "Baada ya dakika #" }),
  recovery: "Msimbo wa dharura",
  noRecovery:
    "Ukisahau nenosiri, utaweza kuingia tena kwa msaada wa msimamizi mwingine au msimbo wa dharura tu.",
  hasRecovery: "Una msimbo wa dharura. Mpya utachukua nafasi yake.",
  makeRecovery: "Tengeneza msimbo wa dharura",
  keepRecovery: "Uandike na uutunze mahali salama. Unaonyeshwa mara moja tu.",
  signOutAnyway: "Toka hata hivyo",
};
