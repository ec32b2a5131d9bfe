import type { Messages } from "../en/index.ts";

export const xapi: Messages["xapi"] = {
  title: "Claves xAPI",
  about:
    "Una clave permite que otro sistema lea y escriba los resultados de todos los alumnos. Las lecciones de Daftari no la necesitan.",
  keys: "Claves en uso",
  none: "Aún no hay claves.",
  newKey: "Clave nueva",
  name: "¿Para qué es?",
  create: "Crear una clave",
  made: (name) => `Clave para ${name}`,
  shownOnce: "Copie el secreto ahora. No se vuelve a mostrar.",
  endpoint: (version) => `Dirección para xAPI ${version}`,
  key: "Clave (usuario)",
  secret: "Secreto (contraseña)",
  copy: (what) => `Copiar: ${what}`,
  copied: "Copiado",
  done: "Ya lo copié",
  revoke: "Anular",
  revokeNamed: (name) => `Anular ${name}`,
  revokeWarning: "La clave deja de servir de inmediato y para siempre. Los resultados que guardó se quedan.",
  revokeNow: "Anular esta clave",
  keep: "Conservarla",
  revoked: (name) => `Se anuló la clave para ${name}.`,
  errors: { "too-many-keys": "La escuela no puede tener más claves. Primero anule una." },
};
