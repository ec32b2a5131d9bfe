import type { Messages } from "../en/index.ts";
import { number } from "./plural.ts";

export const playing: Messages["playing"] = {
  keep: "Conservar sin Internet",
  measuring: "Calculando el tamaño…",
  needs: (size) => `Hasta ${size} por descargar.`,
  needsNothing: "Este dispositivo ya la tiene completa.",
  roomLeft: (size) => `Hay espacio para ${size}.`,
  tooBig: (size) => `Este dispositivo solo tiene espacio para ${size}.`,
  freeSpace: "Liberar espacio",
  wifiOnly: "Solo con wifi",
  wifiOnlyHint: "Esperar una conexión que no gaste saldo.",
  download: "Descargar",
  pause: "Pausar",
  resume: "Continuar",
  cancel: "Cancelar",
  remove: "Quitar del dispositivo",
  removed: "Se quitó de este dispositivo",
  downloaded: (done, total) => `${done} de ${total}`,
  olderAvailable: "La versión anterior está disponible sin Internet.",
  stages: {
    done: "Disponible sin Internet",
    downloading: "Descargando…",
    paused: "En pausa",
    "awaiting-wifi": "Esperando wifi",
    "awaiting-link": "Esperando Internet",
    failed: "No se descargó",
  },

  lesson: "Lección",
  opening: "Abriendo la lección…",
  previous: "Página anterior",
  next: "Página siguiente",
  contents: "Índice",
  smaller: "Reducir",
  larger: "Ampliar",
  pageOf: (page, count) => `${number(page)} / ${number(count)}`,
  percent: (percent) => `${number(percent)} %`,
  cannotOpen: "No se puede abrir esta lección",
  notHere: "Esta lección no está en este dispositivo. Conéctese a Internet e intente de nuevo.",
  partNotHere: "Parte de esta lección no está en este dispositivo.",
  cannotPlay: (detail) =>
    `Puede que su archivo esté dañado o sea de un tipo que este navegador no abre. Avise al maestro. (${detail})`,

  storage: {
    title: "Almacenamiento",
    device: "En este dispositivo",
    kept: "Lecciones conservadas",
    unkept: "Lecciones abiertas hace poco",
    app: "Daftari y datos de la escuela",
    free: "Libre",
    clear: "Limpiar las recientes",
    clearHint: "También se quitan solas cuando falta espacio. Su trabajo nunca se borra.",
    cleared: "Se limpió",
    noneKept: "No hay lecciones conservadas. Abra una y elija “Conservar sin Internet”.",
    browse: "Buscar una lección",
    removeNamed: (title) => `Quitar ${title} de este dispositivo`,
  },

  errors: {
    "file-corrupt": "Un archivo de esta lección sigue llegando dañado. Intente más tarde o avise al maestro.",
    "file-gone": "Un archivo de esta lección ya no está donde se publicó. Avise al maestro.",
    "no-room":
      "Este dispositivo no tiene espacio para la lección. Quite otra en Almacenamiento e intente de nuevo.",
    "no-such-lesson": "Esta lección ya no está en la biblioteca.",
    "player-gone": "Esta lección necesita la versión nueva de Daftari. Actualice e intente de nuevo.",
    "sitemap-unreadable":
      "No se puede leer la lista de archivos de esta lección. Intente más tarde o avise al maestro.",
  },
};
