import type { Messages } from "../en/index.ts";
import { number } from "./plural.ts";

export const common: Messages["common"] = {
  product: "Daftari",
  separator: " · ",
  back: "Retour",
  close: "Fermer",
  undo: "Annuler",
  save: "Enregistrer",
  saved: "Enregistré sur cet appareil",
  remove: "Retirer",
  add: "Ajouter",
  choose: "Choisir…",
  show: "Voir",
  hide: "Cacher",
  loading: "Chargement…",
  mainMenu: "Menu principal",
  givenName: "Prénom",
  familyName: "Nom de famille",
  username: "Nom d’utilisateur",
  password: "Mot de passe",
  passwordHint: (length) => `Au moins ${number(length)} caractères.`,
  roles: { admin: "Administrateur", teacher: "Enseignant", student: "Élève", guardian: "Parent" },
  notOnDevice: "Pas sur cet appareil",
  notOnDeviceHelp: "Connectez-vous à Internet, et cela s’affichera ici.",
  partlyOnDevice: "Vous êtes hors ligne. Cet appareil n’a peut-être pas tout.",
  notFound: "Il n’y a rien ici",
  notFoundHelp: "Cela a peut-être été supprimé, ou vous n’y avez pas accès.",
  goHome: "Aller à l’accueil",
  reload: "Réessayer",
  preparing: "Préparation du travail hors ligne…",
  closeOtherTabs:
    "Fermez les autres onglets et fenêtres de Daftari, puis appuyez de nouveau sur Mettre à jour.",
  updateNeeded:
    "Il faut pour cela la nouvelle version de Daftari. Terminez votre travail, allez au premier écran et appuyez sur Mettre à jour.",
  updateReady: "Une nouvelle version est prête.",
  update: "Mettre à jour",
};
