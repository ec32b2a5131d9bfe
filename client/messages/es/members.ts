import type { Messages } from "../en/index.ts";
import { number, plural } from "./plural.ts";

export const members: Messages["members"] = {
  teachers: "Maestros",
  pupils: (count) => (count > 0 ? `Alumnos (${number(count)})` : "Alumnos"),
  noTeacher: "Esta clase aún no tiene maestro.",
  chooseTeacher: "Agregar un maestro a esta clase",
  newTeacher: "Maestro nuevo",
  addPupils: "Agregar alumnos",
  names: "Nombres",
  namesHint: "Escriba o pegue un nombre en cada línea.",
  namesExample: "María López\nJuan Pérez",
  submit: plural({ one: "Agregar # alumno", other: "Agregar # alumnos" }),
  added: plural({ one: "Se agregó # alumno.", other: "Se agregaron # alumnos." }),
  alreadyHere: (names) =>
    `Ya están en esta clase: ${names}. Borre esas líneas, a menos que sean otros alumnos con el mismo nombre.`,
  tooMany: (limit) =>
    `Son demasiados de una vez para una clase. Agregue como máximo ${number(limit)} nombres.`,
  tooLong: (name) =>
    `La línea que empieza con “${name}” es demasiado larga para un nombre. Ponga cada nombre en su propia línea.`,
  formerPupils: "Alumnos anteriores",
  formerPupilsHint: "Siguen en las listas de los días en que estuvieron aquí.",
  formerTeachers: "Maestros anteriores",
  formerTeachersHint: "Pueden seguir abriendo esta clase y enviando sus listas hasta que se les quite.",
  beginDate: "Primer día",
  endDate: "Último día",
  from: (day) => `Desde el ${day}`,
  until: (day) => `Hasta el ${day}`,
  between: (first, last) => `Del ${first} al ${last}`,
  change: "Cambiar",
  changeNamed: (title) => `Cambiar ${title}`,
  saveDates: "Guardar fechas",
  moveTo: "Trasladar a",
  moveDate: "Primer día en la clase nueva",
  move: "Trasladar alumno",
  moved: (name) => `Se trasladó a ${name}.`,
  removeNamed: (name) => `Quitar a ${name}`,
  removed: (name) => `Se quitó a ${name} de la clase.`,
};
