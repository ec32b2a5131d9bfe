import type { Messages } from "../en/index.ts";

export const more: Messages["more"] = {
  title: "Más",
  home: "Inicio",
  lessons: "Lecciones",
  account: { title: "Cuenta", hint: "Contraseña, cambiar de persona, cerrar sesión" },
  storage: { title: "Almacenamiento", hint: "Qué ocupa espacio en este dispositivo" },
  reports: { title: "Informes", hint: "Asistencia, alumnos en riesgo y lecciones" },
  invitations: { title: "Invitaciones", hint: "Para unirse con un enlace o un código" },
  roster: { title: "Importar y exportar", hint: "Personas y clases en una hoja de cálculo" },
  settings: { title: "Ajustes de la escuela", hint: "Nombre, zona horaria, períodos y feriados" },
  xapiKeys: { title: "Claves xAPI", hint: "Conectar otras herramientas de aprendizaje" },
};
