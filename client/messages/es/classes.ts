import type { Messages } from "../en/index.ts";
import { plural } from "./plural.ts";

export const classes: Messages["classes"] = {
  title: "Clases",
  add: "Agregar una clase",
  name: "Nombre de la clase",
  nameHint: "Por ejemplo, Cuarto A.",
  create: "Agregar clase",
  none: "Aún no hay clases",
  noneForAdmin: "Agregue su primera clase, y luego su maestro y sus alumnos.",
  noneForTeacher: "Pida al administrador de su escuela que le asigne una clase.",
  pupils: plural({ one: "# alumno", other: "# alumnos" }),
  registerDone: "Hoy ya se pasó lista",
  registerNotTaken: "Falta pasar lista hoy",
  registerPartly: plural({ one: "# marcado hoy", other: "# marcados hoy" }),
  noSchoolToday: "Hoy no hay clases",
  notKept: "Se abre con Internet",
  sections: "Esta clase",
  tabs: { register: "Lista", work: "Tareas", reports: "Informes", members: "Personas", settings: "Ajustes" },
  rename: "Guardar nombre",
  keep: "Conservar esta clase en este dispositivo",
  keepHint: "Sus alumnos y todas sus listas funcionarán sin Internet.",
  alwaysKept:
    "Esta clase está a su cargo, así que siempre se conserva en este dispositivo y funciona sin Internet.",
  cards: "Tarjetas de acceso",
  cardsHint: "Imprima una tarjeta por alumno.",
  tablet: "Tableta de la clase",
  tabletHint: "Para que los alumnos entren con dibujos.",
  delete: "Eliminar esta clase",
  deleted: (title) => `Se eliminó ${title}.`,
};
