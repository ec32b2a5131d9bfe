import type { Messages } from "../en/index.ts";

export const more: Messages["more"] = {
  title: "Plus",
  home: "Accueil",
  lessons: "Leçons",
  account: { title: "Compte", hint: "Mot de passe, changer de personne, déconnexion" },
  storage: { title: "Stockage", hint: "Ce qui prend de la place sur cet appareil" },
  reports: { title: "Rapports", hint: "Présences, élèves à risque et leçons" },
  invitations: { title: "Invitations", hint: "Inviter par un lien ou un code" },
  roster: { title: "Importer et exporter", hint: "Personnes et classes dans un tableur" },
  settings: { title: "Réglages de l’école", hint: "Nom, fuseau horaire, trimestres et vacances" },
  xapiKeys: { title: "Clés xAPI", hint: "Relier d’autres outils d’apprentissage" },
};
