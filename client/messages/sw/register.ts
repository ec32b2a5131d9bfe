import type { Messages } from "../en/index.ts";
import { plural } from "./plural.ts";

export const register: Messages["register"] = {
  statuses: { present: "Yupo", absent: "Hayupo", late: "Kachelewa", excused: "Ruhusa" },
  tally: {
    present: plural({ one: "# yupo", other: "# wapo" }),
    absent: plural({ one: "# hayupo", other: "# hawapo" }),
    late: plural({ one: "# amechelewa", other: "# wamechelewa" }),
    excused: plural({ one: "# ana ruhusa", other: "# wana ruhusa" }),
  },
  day: "Siku ya mahudhurio",
  today: "Leo",
  backToToday: "Nenda leo",
  previousDay: "Siku iliyotangulia",
  nextDay: "Siku inayofuata",
  allPresent: "Wote wapo",
  restPresent: plural({ one: "Aliyebaki yupo", other: "Wengine # wapo" }),
  markedPresent: plural({ one: "# ameandikwa kuwa yupo.", other: "# wameandikwa kuwa wapo." }),
  waiting: "Inasubiri kutumwa",
  noPupils: "Bado hakuna wanafunzi",
  noPupilsHelp: "Ongeza wanafunzi wa darasa hili, ndipo utaweza kuita mahudhurio.",
  attendance: "Mahudhurio",
  myAttendance: "Mahudhurio yangu",
  myChildren: "Watoto wangu",
  noChildren: "Bado hakuna mtoto aliyeunganishwa",
  noChildrenHelp: "Mwombe msimamizi wa shule akuunganishe na mtoto wako.",
  holiday: (title) => `Siku hii ni ya mapumziko: ${title}.`,
  closures: { "day-off": "Hii si siku ya shule.", "between-terms": "Siku hii iko kati ya mihula." },
  noMarks: "Bado hakuna mahudhurio",
  noMarksHelp: "Mahudhurio huonekana hapa mwalimu akishaita majina.",
};
