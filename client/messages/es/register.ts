import type { Messages } from "../en/index.ts";
import { plural } from "./plural.ts";

export const register: Messages["register"] = {
  statuses: { present: "Presente", absent: "Ausente", late: "Tarde", excused: "Permiso" },
  tally: {
    present: plural({ one: "# presente", other: "# presentes" }),
    absent: plural({ one: "# ausente", other: "# ausentes" }),
    late: plural({ other: "# tarde" }),
    excused: plural({ other: "# con permiso" }),
  },
  day: "Día de la lista",
  today: "Hoy",
  backToToday: "Ir a hoy",
  previousDay: "Día anterior",
  nextDay: "Día siguiente",
  allPresent: "Todos presentes",
  restPresent: plural({ one: "Marcar presente al último", other: "Marcar presentes a los otros #" }),
  markedPresent: plural({ one: "# marcado presente.", other: "# marcados presentes." }),
  waiting: "Pendiente de envío",
  noPupils: "Aún no hay alumnos",
  noPupilsHelp: "Agregue a los alumnos de esta clase y podrá pasar lista.",
  attendance: "Asistencia",
  myAttendance: "Mi asistencia",
  myChildren: "Mis hijos",
  noChildren: "Aún no hay hijos vinculados",
  noChildrenHelp: "Pida al administrador de la escuela que le vincule con su hijo o hija.",
  holiday: (title) => `Este día es feriado: ${title}.`,
  closures: { "day-off": "Este día no hay clases.", "between-terms": "Este día queda entre dos períodos." },
  noMarks: "Aún no hay asistencia",
  noMarksHelp: "La asistencia aparece aquí cuando un maestro pasa lista.",
};
