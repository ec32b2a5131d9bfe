import type { Messages } from "../en/index.ts";
import { number, plural } from "./plural.ts";

export const signIn: Messages["signIn"] = {
  title: "Iniciar sesión",
  lead: "Inicie sesión una vez con Internet. Después, Daftari funciona sin conexión.",
  submit: "Iniciar sesión",
  forgotten: "¿Olvidó su contraseña? Pida una nueva a su maestro o al administrador de su escuela.",
  passkey: "Usar una llave de acceso",
  join: "Unirse con un código",
  recover: "Soy administrador y tengo un código de recuperación",
  recoveryCode: "Código de recuperación",
  recoverLead:
    "El código sirve una sola vez y cierra su sesión en los demás dispositivos. Después cree uno nuevo.",
  who: "¿Quién es usted?",
  somebodyElse: "Otra persona",
  pin: "PIN",
  open: "Abrir",
  forgottenLock: "Lo olvidé",
  needsServer: "Conéctese a Internet e inicie sesión de nuevo. Su trabajo está a salvo en este dispositivo.",
  tapPictures: "Toca tus tres dibujos",
  chosen: (count) => `${number(count)} de 3`,
  wait: plural({
    one: "Demasiados intentos. Espere # segundo.",
    other: "Demasiados intentos. Espere # segundos.",
  }),
  code: "Código de invitación",
  next: "Continuar",
  joinAs: (role, title) => (title ? `${role} · ${title}` : role),
  joinNow: "Unirse",
  askToJoin: "Pedir unirse",
  asked: "Se envió su solicitud. Cuando la escuela la apruebe, inicie sesión con su usuario y su contraseña.",
};
