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
  cancel: "Cancelar",
  storage: {
    title: "Almacenamiento y exportación",
    hint: "Lo que usa la escuela, y una copia de todo.",
    used: (used, quota) => `${used} usados de ${quota}`,
    unlimited: (used) => `${used} usados, sin límite`,
    parts: (records, files) => `Registros: ${records}. Lecciones y fotos: ${files}.`,
    nearlyFull: "Está casi lleno, así que puede que no quepan nuevas lecciones o fotos.",
    full: "Está lleno, así que el trabajo nuevo espera en cada dispositivo. Haga sitio, o pida más al responsable del servicio.",
    makeRoom: "Hacer sitio",
    makeRoomHint: "Una lección eliminada conserva sus archivos 90 días, por si quiere recuperarla.",
    empty: "Vaciar las lecciones eliminadas",
    emptyWarning: "Sus archivos no se podrán recuperar.",
    emptyNow: "Vaciarlas para siempre",
    freed: (size) => `Se liberaron ${size}.`,
    export: "Exportar la escuela",
    exportHint: "Un archivo zip con los registros de todos, sin contraseñas. Guárdelo en un lugar seguro.",
    withFiles: "Con lecciones y fotos",
    withFilesHint: (size) => `${size} más. La escuela solo se puede restaurar con ellas.`,
    download: "Descargar la exportación",
    steps: {
      records: "Recibiendo los registros. Deje esta pantalla abierta.",
      files: "Recibiendo los archivos. Deje esta pantalla abierta.",
    },
    exported: "La exportación está lista.",
  },
  otherSpace: {
    title: "Una escuela nueva",
    about:
      "Este dispositivo tiene el trabajo de una escuela que antes usaba esta dirección. Para no mezclar las dos, no se envía ni se recibe nada hasta que lo vacíe.",
    clear: "Vaciar este dispositivo",
    warning:
      "Se borran de este dispositivo los registros y las lecciones de la escuela anterior, y todo trabajo sin enviar. Después vuelve a iniciar sesión.",
    clearNow: "Vaciarlo para siempre",
  },
  errors: {
    "backup-running": "Se está haciendo una copia de seguridad o una exportación. Inténtelo cuando termine.",
    "snapshot-ended": "La exportación se detuvo, quizá porque empezó otra. Iníciela de nuevo.",
    "space-full":
      "El almacenamiento de la escuela está lleno, así que esto queda en este dispositivo. Un administrador puede hacer sitio en Ajustes de la escuela.",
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
