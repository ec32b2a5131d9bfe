import type { Messages } from "../en/index.ts";
import { plural } from "./plural.ts";

export const register: Messages["register"] = {
  statuses: { present: "Présent", absent: "Absent", late: "Retard", excused: "Excusé" },
  tally: {
    present: plural({ one: "# présent", other: "# présents" }),
    absent: plural({ one: "# absent", other: "# absents" }),
    late: plural({ other: "# en retard" }),
    excused: plural({ one: "# excusé", other: "# excusés" }),
  },
  day: "Jour de l’appel",
  today: "Aujourd’hui",
  backToToday: "Revenir à aujourd’hui",
  previousDay: "Jour précédent",
  nextDay: "Jour suivant",
  allPresent: "Tous présents",
  restPresent: plural({ one: "Pointer le dernier présent", other: "Pointer les # autres présents" }),
  markedPresent: plural({ one: "# pointé présent.", other: "# pointés présents." }),
  waiting: "En attente d’envoi",
  noPupils: "Pas encore d’élèves",
  noPupilsHelp: "Ajoutez les élèves de cette classe, et vous pourrez faire l’appel.",
  attendance: "Présences",
  myAttendance: "Mes présences",
  myChildren: "Mes enfants",
  noChildren: "Aucun enfant n’est encore lié",
  noChildrenHelp: "Demandez à l’administrateur de l’école de vous lier à votre enfant.",
  holiday: (title) => `Ce jour est un congé : ${title}.`,
  closures: {
    "day-off": "Ce n’est pas un jour de classe.",
    "between-terms": "Ce jour tombe entre deux trimestres.",
  },
  noMarks: "Pas encore de pointage",
  noMarksHelp: "Les présences s’affichent ici quand un enseignant a fait l’appel.",
};
