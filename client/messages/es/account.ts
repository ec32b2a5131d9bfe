import type { Messages } from "../en/index.ts";
import { number, plural } from "./plural.ts";

export const account: Messages["account"] = {
  title: "Cuenta",
  expired:
    "Debe iniciar sesión de nuevo. Su trabajo está a salvo en este dispositivo y se enviará cuando lo haga.",
  changePassword: "Cambiar contraseña",
  currentPassword: "Contraseña actual",
  signOut: "Cerrar sesión",
  signOutHint: "Necesitará Internet para volver a iniciar sesión.",
  unsent: plural({
    one: "# cambio no ha llegado a la escuela. Se quedará en este dispositivo hasta que vuelva a iniciar sesión aquí.",
    other:
      "# cambios no han llegado a la escuela. Se quedarán en este dispositivo hasta que vuelva a iniciar sesión aquí.",
  }),
  switchPerson: "Cambiar de persona",
  sharing: "Compartir este dispositivo",
  sharingHint: "Cambiar de persona no cierra su sesión y funciona sin Internet.",
  needsPin: "Primero elija un PIN, para poder volver sin Internet.",
  newPin: "PIN nuevo",
  pinHint: (length) => `Al menos ${number(length)} dígitos. Abre su cuenta solo en este dispositivo.`,
  setPin: "Guardar PIN",
  pinSet: "Su PIN está guardado",
  idle: "Bloquear cuando no se usa",
  never: "Nunca",
  afterMinutes: plural({ one: "Después de # minuto", other: "Después de # minutos" }),
  recovery: "Código de recuperación",
  noRecovery:
    "Si olvida su contraseña, solo podrá volver a entrar con otro administrador o con un código de recuperación.",
  hasRecovery: "Ya tiene un código de recuperación. Uno nuevo lo reemplaza.",
  makeRecovery: "Crear código de recuperación",
  keepRecovery: "Anótelo y guárdelo en un lugar seguro. Solo se muestra una vez.",
  signOutAnyway: "Cerrar sesión de todos modos",
};
