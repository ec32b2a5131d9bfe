import type { Messages } from "../en/index.ts";
import { number, plural } from "./plural.ts";

export const members: Messages["members"] = {
  teachers: "Walimu",
  pupils: (count) => (count > 0 ? `Wanafunzi (${number(count)})` : "Wanafunzi"),
  noTeacher: "Darasa hili bado halina mwalimu.",
  chooseTeacher: "Ongeza mwalimu kwenye darasa hili",
  newTeacher: "Mwalimu mpya",
  addPupils: "Ongeza wanafunzi",
  names: "Majina",
  namesHint: "Andika au bandika jina moja kwa kila mstari.",
  namesExample: "Neema Mushi\nJuma Hassani",
  submit: plural({ one: "Ongeza mwanafunzi #", other: "Ongeza wanafunzi #" }),
  added: plural({ one: "Mwanafunzi # ameongezwa.", other: "Wanafunzi # wameongezwa." }),
  alreadyHere: (names) =>
    `Tayari wapo darasa hili: ${names}. Futa mistari hiyo, isipokuwa kama ni wanafunzi wengine wenye majina hayohayo.`,
  tooMany: (limit) =>
    `Ni wengi mno kwa darasa moja kwa mara moja. Ongeza majina yasiyozidi ${number(limit)}.`,
  tooLong: (name) =>
    `Mstari unaoanza na “${name}” ni mrefu mno kuwa jina. Weka kila jina kwenye mstari wake.`,
  formerPupils: "Wanafunzi wa zamani",
  formerPupilsHint: "Wanabaki kwenye mahudhurio ya siku walizokuwa hapa.",
  formerTeachers: "Walimu wa zamani",
  formerTeachersHint: "Bado wanaweza kufungua darasa hili na kutuma mahudhurio yake, hadi waondolewe.",
  beginDate: "Siku ya kwanza",
  endDate: "Siku ya mwisho",
  from: (day) => `Kuanzia ${day}`,
  until: (day) => `Hadi ${day}`,
  between: (first, last) => `${first} hadi ${last}`,
  change: "Badilisha",
  changeNamed: (title) => `Badilisha ${title}`,
  saveDates: "Hifadhi tarehe",
  moveTo: "Hamishia",
  moveDate: "Siku ya kwanza katika darasa jipya",
  move: "Hamisha mwanafunzi",
  moved: (name) => `${name} amehamishwa.`,
  removeNamed: (name) => `Ondoa ${name}`,
  removed: (name) => `${name} ameondolewa darasani.`,
};
