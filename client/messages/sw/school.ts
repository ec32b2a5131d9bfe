import type { Messages } from "../en/index.ts";
import { number } from "./plural.ts";

export const school: Messages["school"] = {
  settings: "Mipangilio ya shule",
  language: "Lugha",
  languageHint:
    "Daftari huitumia ikiweza, isipokuwa mtu achague nyingine. Madarasa hupangwa kwa alfabeti yake.",
  timeZone: "Saa za eneo",
  timeZoneHint: "Huamua leo ni tarehe gani, kwenye kila kifaa.",
  deviceZone: "Za kila kifaa",
  listed: "Ruhusu watu kuipata shule hii",
  listedHint: "Yeyote anaweza kuitafuta kwenye ukurasa wa mwanzo wa Daftari.",
  schoolDays: "Siku za shule",
  oneDayHint: "Acha wazi ikiwa ni siku moja.",
  periods: {
    term: {
      title: "Mihula",
      none: "Bado hakuna mihula.",
      add: "Ongeza muhula",
      name: "Jina la muhula",
      save: "Hifadhi muhula",
    },
    holiday: {
      title: "Likizo na sikukuu",
      none: "Bado hakuna likizo.",
      add: "Ongeza likizo",
      name: "Jina la likizo",
      save: "Hifadhi likizo",
    },
  },
  checklist: (done, total) => `Andaa shule yako: hatua ${number(done)} kati ya ${number(total)} tayari`,
  steps: {
    student: { title: "Ingiza madarasa na wanafunzi", hint: "Kutoka kwenye jedwali, au kwa kubandika." },
    teacher: { title: "Ongeza walimu wako", hint: "Ili waweze kuita mahudhurio." },
    calendar: { title: "Weka kalenda", hint: "Siku za shule, mihula na likizo." },
    lessons: { title: "Jaza maktaba", hint: "Mafunzo yanayofanya kazi bila intaneti." },
  },
  done: "Tayari",
  hideChecklist: "Ficha orodha hii",
  checklistHidden: "Orodha imefichwa.",
  suspended:
    "Tovuti ya shule hii imesimamishwa. Taarifa zake zimehifadhiwa. Kazi yako imehifadhiwa kwenye kifaa hiki, na itatumwa tovuti ikirudi.",
  errors: {
    "ends-before-start": "Siku ya mwisho haiwezi kuwa kabla ya siku ya kwanza.",
    erased: "Mtu huyu alifutwa kabisa.",
    "moves-before-start": "Hiyo ni kabla mwanafunzi hajaanza darasa hili. Chagua siku ya baadaye.",
    "no-school-day": "Shule inahitaji angalau siku moja ya shule.",
    "not-a-guardian": "Ni mtu mwenye jukumu la Mlezi tu anayeweza kuunganishwa na mtoto.",
    "not-a-pupil": "Ni mwanafunzi tu anayeweza kuwa na mlezi.",
    "sign-up-closed": "Huduma hii haipokei usajili. Mwombe mwendeshaji wake akufungulie tovuti.",
    suspended:
      "Tovuti ya shule hii imesimamishwa. Taarifa zake zimehifadhiwa. Muulize mwendeshaji wa huduma hii.",
    "wrong-sign-up-code": "Msimbo huo wa usajili si sahihi. Uombe kwa mwendeshaji wa huduma hii.",
  },
};
