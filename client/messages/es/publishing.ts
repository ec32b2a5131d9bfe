import { CONTENT_LIMITS } from "../../../shared/content/limits.ts";
import type { Messages } from "../en/index.ts";
import { number } from "./plural.ts";

export const publishing: Messages["publishing"] = {
  title: "Publicar una lección",
  newVersion: "Versión nueva",
  newVersionHelp: "La lección conserva su título y su lugar. Solo se envían los archivos que cambiaron.",
  choose: "Elegir un archivo",
  chooseAgain: "Elegir otro archivo",
  formats: (gigabytes) =>
    `Video, audio, PDF, EPUB, H5P o un zip de una lección TinCan o HTML. Hasta ${number(gigabytes)} GB.`,
  name: "Título",
  nameHint: "Déjelo vacío para usar el título del archivo.",
  isPublic: "Pública",
  isPublicHint: "Cualquiera puede usarla, también fuera de su escuela.",
  wifiOnly: "Enviar solo con wifi",
  publish: "Publicar",
  saving: "Guardando una copia en este dispositivo…",
  uploads: "Envíos",
  reading: (done, total) => `Revisando: ${done} de ${total}`,
  sending: (done, total) => `Enviando: ${done} de ${total}. Mantenga Daftari abierto.`,
  waitingFor: {
    turn: "Guardada en este dispositivo. Empezará pronto.",
    link: "Guardada en este dispositivo. Esperando Internet.",
    wifi: "Guardada en este dispositivo. Esperando wifi.",
  },
  published: "Publicada",
  failed: "No se publicó",
  open: "Abrir lección",
  useData: (size) => `Usar datos (${size})`,
  cancel: "Cancelar",
  faults: {
    empty: () => "Este archivo está vacío. Guárdelo o descárguelo de nuevo.",
    unknown: () =>
      "No se conoce este tipo de archivo. Elija un video (MP4, WebM), un audio (MP3, M4A, Ogg, WAV, FLAC), un PDF, EPUB o H5P, o un zip de una lección TinCan o HTML.",
    damaged: (part) => `Este archivo está dañado: no se puede leer ${part}. Guárdelo o descárguelo de nuevo.`,
    "cut-short": () => "Este archivo está dañado: le falta el final. Guárdelo o descárguelo de nuevo.",
    "bad-manifest": (part) => `Este paquete está dañado: ${part} no es válido. Expórtelo de nuevo.`,
    "missing-file": (path) => `Este paquete está dañado: falta ${path}. Expórtelo de nuevo.`,
    encrypted: () => "Este archivo está protegido con contraseña o DRM. Publique una copia sin protección.",
    escapes: (path) => `La ruta ${path} se sale del zip, así que no es seguro descomprimirlo.`,
    "bad-path": (path) =>
      `La ruta ${path} tiene caracteres de control o más de ${number(CONTENT_LIMITS.pathLength)} caracteres. Cámbiele el nombre.`,
    "same-path": (path) => `El zip tiene dos archivos distintos llamados ${path}. Quite uno.`,
    "too-large": () =>
      `Esta lección es demasiado grande: descomprimida, pasa del límite de ${number(CONTENT_LIMITS.lessonBytes / 1e9)} GB.`,
    "too-many": () => `Esta lección tiene demasiados archivos: el límite es ${number(CONTENT_LIMITS.files)}.`,
    compression: (path) => `${path} está comprimido con un método poco común. Haga un zip normal.`,
    "no-libraries": (names) =>
      `A este archivo H5P le faltan bibliotecas que necesita: ${names}. Expórtelo de nuevo con sus bibliotecas.`,
    "no-start-page": () =>
      "No está claro con qué página empieza esta lección. Llame a esa página index.html.",
    "outside-launch": (url) => `Este paquete solo apunta a ${url}, así que no funcionaría sin Internet.`,
  },
  errors: {
    "lesson-too-large": `Esta lección pasa del límite de ${number(CONTENT_LIMITS.lessonBytes / 1e9)} GB.`,
    "upload-lost": "Este dispositivo perdió su copia del archivo. Elija el archivo de nuevo.",
    "wrong-hash": "El archivo se dañó camino a la escuela. Intente de nuevo.",
  },
};
