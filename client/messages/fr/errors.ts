import type { Messages } from "../en/index.ts";
import { plural } from "./plural.ts";

export const errors: Messages["errors"] = {
  byCode: {
    "admins-only": "Seul un administrateur peut faire cela.",
    busy: "Le serveur de l’école est occupé. Réessayez dans un instant.",
    "device-full":
      "Cet appareil est plein : cela n’a pas été enregistré. Supprimez des photos ou des applications, puis réessayez.",
    garbled: "Ce réseau n’atteint pas l’école. Il faut peut-être d’abord vous identifier sur le Wi-Fi.",
    "last-admin": "Une école doit avoir au moins un administrateur. Nommez-en d’abord un autre.",
    "later-edit": "Quelqu’un a modifié cela après vous : sa modification a été gardée.",
    "missing-parent": "Cela dépend d’une personne ou d’une classe que l’école n’a pas. Réglez cela d’abord.",
    "newer-data":
      "Les données de cet appareil demandent une version plus récente de Daftari. Fermez tous les onglets Daftari, puis rouvrez-le.",
    "no-free-slot": "Ce service n’a plus de place pour une autre école. Contactez son responsable.",
    "no-storage":
      "Ce navigateur ne peut pas enregistrer votre travail. Autorisez les cookies et les données des sites dans ses réglages, sans navigation privée.",
    "other-release":
      "Une autre version de Daftari est ouverte dans un autre onglet. Terminez-y votre travail, puis fermez-le.",
    "storage-shut":
      "Le navigateur ne peut pas ouvrir pour l’instant le travail enregistré sur cet appareil. Rien n’a été supprimé. Fermez le navigateur, puis rouvrez-le.",
    "not-downloaded": "Daftari n’a pas fini de se télécharger. Gardez la connexion, et il continuera.",
    "not-signed-in": "Reconnectez-vous, puis réessayez.",
    "not-staff": "Seul un enseignant ou un administrateur peut tenir une classe.",
    "not-your-class": "Ce n’est pas votre classe. Demandez à un administrateur de vous y ajouter.",
    "not-your-pupil": "Cette personne n’est élève dans aucune de vos classes.",
    offline: "Il faut Internet pour cela. Connectez-vous, puis réessayez.",
    "signed-out": "Reconnectez-vous, puis réessayez.",
    "slug-taken": "Une autre école a cette adresse. Choisissez-en une autre.",
    "too-many-kept": "Cet appareil ne peut pas garder plus de classes. Cessez d’abord d’en garder une autre.",
    "username-taken": "Quelqu’un a déjà ce nom d’utilisateur. Choisissez-en un autre.",
    "wrong-password": "Le nom d’utilisateur ou le mot de passe est faux. Vérifiez-les et réessayez.",
  },
  general: {
    "class-too-large": "Cette classe a trop d’élèves pour cela.",
    internal: "Le serveur de l’école a un problème. Réessayez plus tard.",
    invalid: "Une des informations n’est pas acceptée. Vérifiez ce qui a été saisi.",
    "no-record": "Cela n’existe plus.",
    "not-on-tablet": "On ne peut pas faire cela sur une tablette de classe.",
    other: "Cela n’a pas marché.",
    "over-quota": "La limite permise est atteinte. Réessayez plus tard, ou prévenez l’administrateur.",
    "remote-failed": "L’autre site n’a pas pu être lu. Vérifiez l’adresse, ou réessayez plus tard.",
    "remote-slow": "L’autre site met trop de temps à répondre. Réessayez plus tard.",
    "too-large": "C’est trop volumineux.",
    "too-many": "Il n’y a plus de place. Retirez-en un d’abord.",
    "unknown-space": "Cette école n’est plus à cette adresse.",
  },
  throttled: plural({
    one: "Trop d’essais. Attendez # minute, puis réessayez.",
    other: "Trop d’essais. Attendez # minutes, puis réessayez.",
  }),
  unexpected: (detail) => `Un problème est survenu. Fermez Daftari et rouvrez-le. (${detail})`,
};
