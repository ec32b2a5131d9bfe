import { CONTENT_LIMITS } from "../../../shared/content/limits.ts";
import type { Messages } from "../en/index.ts";
import { number } from "./plural.ts";

export const publishing: Messages["publishing"] = {
  title: "Publier une leçon",
  newVersion: "Nouvelle version",
  newVersionHelp: "La leçon garde son titre et sa place. Seuls les fichiers modifiés sont envoyés.",
  choose: "Choisir un fichier",
  chooseAgain: "Choisir un autre fichier",
  formats: (gigabytes) =>
    `Vidéo, audio, PDF, EPUB, H5P, ou zip d’une leçon TinCan ou HTML. Jusqu’à ${number(gigabytes)} Go.`,
  name: "Titre",
  nameHint: "Laissez vide pour garder le titre du fichier.",
  isPublic: "Publique",
  isPublicHint: "Tout le monde peut l’utiliser, même hors de votre école.",
  wifiOnly: "Envoyer en Wi-Fi seulement",
  publish: "Publier",
  saving: "Enregistrement d’une copie sur cet appareil…",
  uploads: "Envois",
  reading: (done, total) => `Vérification : ${done} sur ${total}`,
  sending: (done, total) => `Envoi : ${done} sur ${total}. Gardez Daftari ouvert.`,
  waitingFor: {
    turn: "Enregistrée sur cet appareil. L’envoi va commencer.",
    link: "Enregistrée sur cet appareil. En attente d’Internet.",
    wifi: "Enregistrée sur cet appareil. En attente du Wi-Fi.",
  },
  published: "Publiée",
  failed: "Non publiée",
  open: "Ouvrir la leçon",
  useData: (size) => `Utiliser le forfait (${size})`,
  cancel: "Annuler",
  faults: {
    empty: () => "Ce fichier est vide. Enregistrez-le ou téléchargez-le à nouveau.",
    unknown: () =>
      "Ce type de fichier est inconnu. Choisissez une vidéo (MP4, WebM), un son (MP3, M4A, Ogg, WAV, FLAC), un fichier PDF, EPUB ou H5P, ou le zip d’une leçon TinCan ou HTML.",
    damaged: (part) =>
      `Ce fichier est abîmé : impossible de lire ${part}. Enregistrez-le ou téléchargez-le à nouveau.`,
    "cut-short": () => "Ce fichier est abîmé : il manque la fin. Enregistrez-le ou téléchargez-le à nouveau.",
    "bad-manifest": (part) => `Ce paquet est abîmé : ${part} n’est pas valide. Exportez-le à nouveau.`,
    "missing-file": (path) => `Ce paquet est abîmé : il manque ${path}. Exportez-le à nouveau.`,
    encrypted: () => "Ce fichier est protégé par un mot de passe ou un DRM. Publiez une copie non protégée.",
    escapes: (path) => `Le chemin ${path} sort de l’archive : il serait dangereux de l’ouvrir.`,
    "bad-path": (path) =>
      `Le chemin ${path} contient des caractères de contrôle, ou plus de ${number(CONTENT_LIMITS.pathLength)} caractères. Renommez-le.`,
    "same-path": (path) => `L’archive contient deux fichiers différents nommés ${path}. Retirez-en un.`,
    "too-large": () =>
      `Cette leçon est trop volumineuse : décompressée, elle dépasse la limite de ${number(CONTENT_LIMITS.lessonBytes / 1e9)} Go.`,
    "too-many": () => `Cette leçon a trop de fichiers : la limite est de ${number(CONTENT_LIMITS.files)}.`,
    compression: (path) => `${path} est compressé d’une façon inhabituelle. Faites un zip ordinaire.`,
    "no-libraries": (names) =>
      `Il manque des bibliothèques à ce fichier H5P : ${names}. Exportez-le à nouveau avec ses bibliothèques.`,
    "no-start-page": () => "On ne sait pas quelle page commence cette leçon. Nommez cette page index.html.",
    "outside-launch": (url) => `Ce paquet renvoie seulement à ${url} : il ne marcherait pas hors ligne.`,
  },
  errors: {
    "lesson-too-large": `Cette leçon dépasse la limite de ${number(CONTENT_LIMITS.lessonBytes / 1e9)} Go.`,
    "upload-lost": "Cet appareil a perdu sa copie du fichier. Choisissez à nouveau le fichier.",
    "wrong-hash": "Le fichier a été abîmé pendant l’envoi à l’école. Réessayez.",
  },
};
