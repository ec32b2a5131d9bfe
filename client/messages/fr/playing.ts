import type { Messages } from "../en/index.ts";
import { number } from "./plural.ts";

export const playing: Messages["playing"] = {
  keep: "Garder hors ligne",
  measuring: "Calcul de la taille…",
  needs: (size) => `Jusqu’à ${size} à télécharger.`,
  needsNothing: "Tout est déjà sur cet appareil.",
  roomLeft: (size) => `Il reste ${size} de place.`,
  tooBig: (size) => `Cet appareil n’a que ${size} de place.`,
  freeSpace: "Libérer de la place",
  wifiOnly: "Wi-Fi seulement",
  wifiOnlyHint: "Attendre une connexion gratuite.",
  download: "Télécharger",
  pause: "Pause",
  resume: "Reprendre",
  cancel: "Annuler",
  remove: "Retirer de l’appareil",
  removed: "Retirée de cet appareil",
  downloaded: (done, total) => `${done} sur ${total}`,
  olderAvailable: "La version précédente est disponible hors ligne.",
  stages: {
    done: "Disponible hors ligne",
    downloading: "Téléchargement…",
    paused: "En pause",
    "awaiting-wifi": "En attente du Wi-Fi",
    "awaiting-link": "En attente d’Internet",
    failed: "Non téléchargée",
  },

  lesson: "Leçon",
  opening: "Ouverture de la leçon…",
  previous: "Page précédente",
  next: "Page suivante",
  contents: "Sommaire",
  smaller: "Réduire",
  larger: "Agrandir",
  pageOf: (page, count) => `${number(page)} / ${number(count)}`,
  percent: (percent) => `${number(percent)} %`,
  cannotOpen: "Cette leçon ne peut pas s’ouvrir",
  notHere: "Cette leçon n’est pas sur cet appareil. Connectez-vous à Internet, puis réessayez.",
  partNotHere: "Une partie de cette leçon n’est pas sur cet appareil.",
  cannotPlay: (detail) =>
    `Son fichier est peut-être abîmé, ou d’un type que ce navigateur ne sait pas lire. Prévenez l’enseignant. (${detail})`,

  storage: {
    title: "Stockage",
    device: "Sur cet appareil",
    kept: "Leçons gardées hors ligne",
    unkept: "Leçons ouvertes récemment",
    app: "Daftari et données de l’école",
    free: "Libre",
    clear: "Vider les leçons récentes",
    clearHint: "Elles partent aussi d’elles-mêmes quand la place manque. Votre travail n’est jamais effacé.",
    cleared: "Vidé",
    noneKept: "Aucune leçon n’est gardée. Ouvrez-en une et choisissez « Garder hors ligne ».",
    browse: "Chercher une leçon",
    removeNamed: (title) => `Retirer ${title} de cet appareil`,
  },

  errors: {
    "file-corrupt":
      "Un fichier de cette leçon arrive toujours abîmé. Réessayez plus tard, ou prévenez l’enseignant.",
    "file-gone": "Un fichier de cette leçon n’est plus là où il a été publié. Prévenez l’enseignant.",
    "no-room":
      "Cet appareil n’a pas de place pour la leçon. Retirez-en une autre dans Stockage, puis réessayez.",
    "no-such-lesson": "Cette leçon n’est plus dans la bibliothèque.",
    "player-gone": "Cette leçon demande la nouvelle version de Daftari. Mettez à jour, puis réessayez.",
    "sitemap-unreadable":
      "La liste des fichiers de cette leçon est illisible. Réessayez plus tard, ou prévenez l’enseignant.",
  },
};
