import type { Messages } from "../en/index.ts";
import { number } from "./plural.ts";

export const school: Messages["school"] = {
  settings: "Ajustes de la escuela",
  language: "Idioma",
  languageHint:
    "Daftari lo usa si puede, salvo para quien elija otro. Las clases se ordenan según su alfabeto.",
  timeZone: "Zona horaria",
  timeZoneHint: "Decide qué día es hoy en todos los dispositivos.",
  deviceZone: "La de cada dispositivo",
  listed: "Permitir que encuentren esta escuela",
  listedHint: "Cualquiera puede buscarla en la página de inicio de Daftari.",
  schoolDays: "Días de clases",
  oneDayHint: "Déjelo vacío si es un solo día.",
  periods: {
    term: {
      title: "Períodos",
      none: "Aún no hay períodos.",
      add: "Agregar un período",
      name: "Nombre del período",
      save: "Guardar período",
    },
    holiday: {
      title: "Feriados y vacaciones",
      none: "Aún no hay feriados.",
      add: "Agregar un feriado",
      name: "Nombre del feriado",
      save: "Guardar feriado",
    },
  },
  checklist: (done, total) => `Prepare su escuela: ${number(done)} de ${number(total)}`,
  steps: {
    student: { title: "Importe clases y alumnos", hint: "De una hoja de cálculo o de celdas pegadas." },
    teacher: { title: "Agregue a sus maestros", hint: "Para que puedan pasar lista." },
    calendar: { title: "Defina el calendario", hint: "Días de clases, períodos y feriados." },
    lessons: { title: "Llene la biblioteca", hint: "Lecciones que funcionan sin Internet." },
  },
  done: "Listo",
  hideChecklist: "Ocultar estos pasos",
  checklistHidden: "Los pasos están ocultos.",
  suspended:
    "El espacio de esta escuela está suspendido. Sus datos se conservan. Su trabajo está guardado en este dispositivo y se enviará cuando el espacio vuelva.",
  errors: {
    "ends-before-start": "El último día no puede ser anterior al primero.",
    erased: "Esta persona fue borrada para siempre.",
    "moves-before-start": "Eso es antes de que el alumno empezara en esta clase. Elija un día posterior.",
    "no-school-day": "Una escuela necesita al menos un día de clases.",
    "not-a-guardian": "Solo alguien con el rol Encargado se puede vincular con un niño.",
    "not-a-pupil": "Solo un alumno puede tener encargado.",
    "sign-up-closed": "Este servicio no acepta registros. Pida un espacio a su responsable.",
    suspended:
      "El espacio de esta escuela está suspendido. Sus datos se conservan. Consulte al responsable del servicio.",
    "wrong-sign-up-code": "Ese código de registro es incorrecto. Pídalo al responsable de este servicio.",
  },
};
