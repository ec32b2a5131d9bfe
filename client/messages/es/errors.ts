import type { Messages } from "../en/index.ts";
import { plural } from "./plural.ts";

export const errors: Messages["errors"] = {
  byCode: {
    "admins-only": "Solo un administrador puede hacer esto.",
    busy: "El servidor de la escuela está ocupado. Intente en un momento.",
    "device-full":
      "Este dispositivo está lleno, así que no se guardó. Borre algunas fotos o aplicaciones e intente de nuevo.",
    garbled: "Esta red no llega a la escuela. Quizá deba iniciar sesión primero en el wifi.",
    "last-admin": "Una escuela necesita al menos un administrador. Primero nombre a otro.",
    "later-edit": "Alguien cambió esto después de usted, así que quedó el cambio de esa persona.",
    "missing-parent": "Depende de una persona o una clase que la escuela no tiene. Resuelva eso primero.",
    "newer-data":
      "Los datos de este dispositivo necesitan una versión más nueva de Daftari. Cierre todas las pestañas de Daftari y ábralo de nuevo.",
    "no-free-slot": "Este servicio no tiene lugar para otra escuela. Consulte a su responsable.",
    "no-storage":
      "Este navegador no puede guardar su trabajo. Permita las cookies y los datos de sitios en sus ajustes, y no use una ventana privada.",
    "other-release":
      "Hay otra versión de Daftari abierta en otra pestaña. Termine allí su trabajo y ciérrela.",
    "storage-shut":
      "El navegador no puede abrir ahora el trabajo guardado en este dispositivo. No se ha borrado nada. Cierre el navegador y vuelva a abrirlo.",
    "not-downloaded": "Daftari no ha terminado de descargarse. Mantenga la conexión y continuará.",
    "not-signed-in": "Inicie sesión de nuevo y vuelva a intentarlo.",
    "not-staff": "Solo un maestro o un administrador puede tener una clase a su cargo.",
    "not-your-class": "Esta clase no está a su cargo. Pida a un administrador que se la asigne.",
    "not-your-pupil": "Esta persona no es alumna de ninguna de sus clases.",
    offline: "Esto necesita Internet. Conéctese e intente de nuevo.",
    "signed-out": "Inicie sesión de nuevo y vuelva a intentarlo.",
    "slug-taken": "Otra escuela tiene esa dirección. Elija otra.",
    "too-many-kept": "Este dispositivo no puede conservar más clases. Primero deje de conservar otra.",
    "username-taken": "Otra persona tiene ese usuario. Elija otro.",
    "wrong-password": "El usuario o la contraseña son incorrectos. Revíselos e intente de nuevo.",
  },
  general: {
    "class-too-large": "Esta clase tiene demasiados alumnos para eso.",
    internal: "El servidor de la escuela tiene una falla. Intente más tarde.",
    invalid: "Uno de los datos no es válido. Revise lo que se escribió.",
    "no-record": "Eso ya no existe.",
    "not-on-tablet": "Esto no se puede hacer desde una tableta de la clase.",
    other: "No funcionó.",
    "over-quota": "Se llegó al límite permitido. Intente más tarde o avise al administrador.",
    "remote-failed": "No se pudo leer el otro sitio. Revise la dirección o intente más tarde.",
    "remote-slow": "El otro sitio tarda demasiado en responder. Intente más tarde.",
    "too-large": "Es demasiado grande.",
    "too-many": "No hay lugar para más. Primero quite uno.",
    "unknown-space": "Esta escuela ya no está en esta dirección.",
  },
  throttled: plural({
    one: "Demasiados intentos. Espere # minuto e intente de nuevo.",
    other: "Demasiados intentos. Espere # minutos e intente de nuevo.",
  }),
  unexpected: (detail) => `Algo salió mal. Cierre Daftari y ábralo de nuevo. (${detail})`,
};
