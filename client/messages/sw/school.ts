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
  cancel: "Ghairi",
  storage: {
    title: "Hifadhi na nakala",
    hint: "Nafasi ambayo shule inatumia, na nakala ya kila kitu.",
    used: (used, quota) => `${used} zimetumika kati ya ${quota}`,
    unlimited: (used) => `${used} zimetumika, bila kikomo`,
    parts: (records, files) => `Kumbukumbu: ${records}. Masomo na picha: ${files}.`,
    nearlyFull: "Hifadhi inakaribia kujaa, hivyo masomo na picha mpya huenda zisipate nafasi.",
    full: "Hifadhi imejaa, hivyo kazi mpya inasubiri kwenye kila kifaa. Ongeza nafasi, au omba zaidi kwa mwendeshaji wa huduma hii.",
    makeRoom: "Ongeza nafasi",
    makeRoomHint: "Somo lililofutwa hubaki na faili zake kwa siku 90, ukitaka kulirudisha.",
    empty: "Ondoa masomo yaliyofutwa",
    emptyWarning: "Faili zake haziwezi kurudishwa.",
    emptyNow: "Yaondoe kabisa",
    freed: (size) => `Nafasi ya ${size} imepatikana.`,
    export: "Toa nakala ya shule",
    exportHint: "Faili moja la zip lenye kumbukumbu za kila mtu, bila manenosiri. Litunze mahali salama.",
    withFiles: "Pamoja na masomo na picha",
    withFilesHint: (size) => `${size} zaidi. Shule haiwezi kurejeshwa bila hivyo.`,
    download: "Pakua nakala",
    steps: {
      records: "Inapakua kumbukumbu. Acha skrini hii wazi.",
      files: "Inapakua faili. Acha skrini hii wazi.",
    },
    exported: "Nakala iko tayari.",
  },
  otherSpace: {
    title: "Shule mpya",
    about:
      "Kifaa hiki kina kazi ya shule iliyokuwa na anwani hii zamani. Ili zisichanganyike, hakuna kinachotumwa wala kupokelewa hadi ukisafishe.",
    clear: "Safisha kifaa hiki",
    warning:
      "Kumbukumbu na masomo ya shule ya zamani yatafutwa kwenye kifaa hiki, pamoja na kazi yoyote ambayo haijatumwa. Kisha utaingia tena.",
    clearNow: "Kisafishe kabisa",
  },
  errors: {
    "backup-running": "Nakala inatengenezwa sasa. Jaribu tena ikikamilika.",
    "snapshot-ended": "Nakala imesimamishwa, labda kwa sababu nyingine imeanza. Ianzishe tena.",
    "space-full":
      "Hifadhi ya shule imejaa, hivyo hiki kinabaki kwenye kifaa hiki. Msimamizi anaweza kuongeza nafasi kwenye Mipangilio ya shule.",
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
