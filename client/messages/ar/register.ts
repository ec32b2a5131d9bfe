import type { Messages } from "../en/index.ts";
import { plural } from "./plural.ts";

export const register: Messages["register"] = {
  statuses: { present: "حاضر", absent: "غائب", late: "متأخر", excused: "بعذر" },
  tally: {
    present: plural({ other: "حاضر: #" }),
    absent: plural({ other: "غائب: #" }),
    late: plural({ other: "متأخر: #" }),
    excused: plural({ other: "بعذر: #" }),
  },
  day: "يوم سجل الحضور",
  today: "اليوم",
  backToToday: "العودة إلى اليوم",
  previousDay: "اليوم السابق",
  nextDay: "اليوم التالي",
  allPresent: "الكل حاضر",
  restPresent: plural({
    one: "تسجيل الطالب الباقي حاضرًا",
    two: "تسجيل الطالبَين الباقيَين حاضرَين",
    other: "تسجيل الباقين (#) حاضرين",
  }),
  markedPresent: plural({
    zero: "لم يُسجل حضور أحد.",
    one: "سُجل حضور طالب واحد.",
    two: "سُجل حضور طالبَين.",
    few: "سُجل حضور # طلاب.",
    many: "سُجل حضور # طالبًا.",
    other: "سُجل حضور # طالب.",
  }),
  waiting: "بانتظار الإرسال",
  noPupils: "لا طلاب بعد",
  noPupilsHelp: "أضف طلاب هذا الصف لتتمكن من تسجيل حضورهم.",
  attendance: "الحضور",
  myAttendance: "حضوري",
  myChildren: "أبنائي",
  noChildren: "لم يُربط أبناء بعد",
  noChildrenHelp: "اطلب من مسؤول المدرسة أن يربطك بابنك أو ابنتك.",
  holiday: (title) => `هذا اليوم عطلة: ${title}.`,
  closures: { "day-off": "هذا ليس يوم دوام.", "between-terms": "هذا اليوم بين فصلين دراسيين." },
  noMarks: "لم يُسجل حضور بعد",
  noMarksHelp: "يظهر الحضور هنا بعد أن يسجله المعلم.",
};
