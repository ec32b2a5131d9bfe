import type { Messages } from "../en/index.ts";
import { number } from "./plural.ts";

export const school: Messages["school"] = {
  settings: "Réglages de l’école",
  language: "Langue",
  languageHint:
    "Daftari l’utilise s’il le peut, sauf pour qui en choisit une autre. Les classes sont triées selon son alphabet.",
  timeZone: "Fuseau horaire",
  timeZoneHint: "Il fixe la date du jour sur tous les appareils.",
  deviceZone: "Celui de chaque appareil",
  listed: "Permettre de trouver cette école",
  listedHint: "Tout le monde peut la chercher sur l’accueil de Daftari.",
  schoolDays: "Jours de classe",
  oneDayHint: "Laissez vide pour un seul jour.",
  periods: {
    term: {
      title: "Trimestres",
      none: "Pas encore de trimestres.",
      add: "Ajouter un trimestre",
      name: "Nom du trimestre",
      save: "Enregistrer le trimestre",
    },
    holiday: {
      title: "Vacances et congés",
      none: "Pas encore de congés.",
      add: "Ajouter un congé",
      name: "Nom du congé",
      save: "Enregistrer le congé",
    },
  },
  checklist: (done, total) => `Préparez votre école : ${number(done)} sur ${number(total)}`,
  steps: {
    student: { title: "Importez classes et élèves", hint: "Depuis un tableur, ou des cellules collées." },
    teacher: { title: "Ajoutez vos enseignants", hint: "Pour qu’ils puissent faire l’appel." },
    calendar: { title: "Réglez le calendrier", hint: "Jours de classe, trimestres et vacances." },
    lessons: { title: "Remplissez la bibliothèque", hint: "Des leçons qui marchent hors ligne." },
  },
  done: "Fait",
  hideChecklist: "Cacher cette liste",
  checklistHidden: "La liste est cachée.",
  suspended:
    "L’espace de cette école est suspendu. Ses données sont conservées. Votre travail est enregistré sur cet appareil, et sera envoyé au retour de l’espace.",
  cancel: "Annuler",
  storage: {
    title: "Stockage et export",
    hint: "Ce que l’école utilise, et une copie de tout.",
    used: (used, quota) => `${used} utilisés sur ${quota}`,
    unlimited: (used) => `${used} utilisés, sans limite`,
    parts: (records, files) => `Données : ${records}. Leçons et photos : ${files}.`,
    nearlyFull: "Le stockage est presque plein : de nouvelles leçons ou photos risquent de ne pas tenir.",
    full: "Le stockage est plein : le nouveau travail attend sur chaque appareil. Faites de la place, ou demandez-en au responsable du service.",
    makeRoom: "Faire de la place",
    makeRoomHint: "Une leçon supprimée garde ses fichiers 90 jours, au cas où vous voudriez la rétablir.",
    empty: "Vider les leçons supprimées",
    emptyWarning: "Leurs fichiers ne pourront pas être rétablis.",
    emptyNow: "Les vider pour toujours",
    freed: (size) => `${size} libérés.`,
    export: "Exporter l’école",
    exportHint: "Un fichier zip avec les données de tous, sans les mots de passe. Gardez-le en lieu sûr.",
    withFiles: "Avec les leçons et les photos",
    withFilesHint: (size) => `${size} de plus. L’école ne peut être restaurée qu’avec elles.`,
    download: "Télécharger l’export",
    steps: {
      records: "Réception des données. Laissez cet écran ouvert.",
      files: "Réception des fichiers. Laissez cet écran ouvert.",
    },
    exported: "L’export est prêt.",
  },
  otherSpace: {
    title: "Une nouvelle école",
    about:
      "Cet appareil contient le travail d’une école qui avait cette adresse avant. Pour ne pas mélanger les deux, rien n’est envoyé ni reçu tant que vous ne l’avez pas vidé.",
    clear: "Vider cet appareil",
    warning:
      "Les données et les leçons de l’ancienne école sont supprimées de cet appareil, avec tout travail non envoyé. Ensuite, vous vous reconnectez.",
    clearNow: "Le vider pour toujours",
  },
  errors: {
    "backup-running": "Une sauvegarde ou un export est en cours. Réessayez quand ce sera fini.",
    "snapshot-ended": "L’export s’est arrêté, peut-être parce qu’un autre a commencé. Relancez-le.",
    "space-full":
      "Le stockage de l’école est plein : ceci reste sur cet appareil. Un administrateur peut faire de la place dans Réglages de l’école.",
    "ends-before-start": "Le dernier jour ne peut pas être avant le premier.",
    erased: "Cette personne a été effacée pour toujours.",
    "moves-before-start": "C’est avant l’arrivée de l’élève dans cette classe. Choisissez un jour plus tard.",
    "no-school-day": "Une école doit avoir au moins un jour de classe.",
    "not-a-guardian": "Seule une personne qui a le rôle Parent peut être liée à un enfant.",
    "not-a-pupil": "Seul un élève peut être lié à un parent.",
    "sign-up-closed": "Ce service n’accepte pas d’inscriptions. Demandez un espace à son responsable.",
    suspended:
      "L’espace de cette école est suspendu. Ses données sont conservées. Contactez le responsable du service.",
    "wrong-sign-up-code": "Ce code d’inscription est faux. Demandez-le au responsable du service.",
  },
};
