import type { Messages } from "../en/index.ts";

export const xapi: Messages["xapi"] = {
  title: "Clés xAPI",
  about:
    "Une clé permet à un autre système de lire et d’écrire les résultats de tous les élèves. Les leçons de Daftari n’en ont pas besoin.",
  keys: "Clés en service",
  none: "Pas encore de clés.",
  newKey: "Nouvelle clé",
  name: "À quoi sert-elle ?",
  create: "Créer une clé",
  made: (name) => `Clé pour ${name}`,
  shownOnce: "Copiez le secret maintenant. Il ne sera plus affiché.",
  endpoint: (version) => `Adresse pour xAPI ${version}`,
  key: "Clé (nom d’utilisateur)",
  secret: "Secret (mot de passe)",
  copy: (what) => `Copier : ${what}`,
  copied: "Copié",
  done: "Je l’ai copié",
  revoke: "Révoquer",
  revokeNamed: (name) => `Révoquer ${name}`,
  revokeWarning:
    "La clé cesse de marcher tout de suite, et pour toujours. Les résultats qu’elle a enregistrés restent.",
  revokeNow: "Révoquer cette clé",
  keep: "La garder",
  revoked: (name) => `La clé pour ${name} a été révoquée.`,
  errors: { "too-many-keys": "L’école ne peut pas avoir plus de clés. Révoquez-en une d’abord." },
};
