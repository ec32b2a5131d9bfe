import type { Messages } from "../en/index.ts";

export const root: Messages["root"] = {
  headline: "La journée de votre école, avec ou sans Internet",
  points: {
    offline: "Faites l’appel partout. Il est envoyé quand il y a du réseau.",
    safe: "Le travail enregistré est en sécurité, même si le téléphone s’éteint.",
    small: "Rien à installer, et très peu de données.",
  },
  about:
    "Daftari garde les personnes, les classes, les appels et les leçons d’une école sur les téléphones et tablettes qu’elle a déjà.",
  remembered: "Déjà ouvertes sur cet appareil",
  forget: "Oublier",
  forgetNamed: (name) => `Oublier ${name}`,
  find: "Trouvez votre école",
  findLabel: "Son nom ou son lien",
  openLink: "Ouvrir ce lien",
  notFound: "Aucune école de la liste ne porte ce nom. Demandez le lien à votre école, et écrivez-le ici.",
  code: "Code d’inscription",
  codeHint: "Donné par le responsable du service.",
  create: "Créez l’espace de votre école",
  schoolName: "Nom de l’école",
  address: "Adresse web",
  addressHint: (host) => `Votre école sera à l’adresse ${host}`,
  addressExample: "votre-ecole",
  aboutYou: "Vous, son premier administrateur",
  submit: "Créer l’espace",
  errors: {
    "slug-malformed":
      "L’adresse web ne peut contenir que des minuscules de a à z sans accent, des chiffres et des tirets simples.",
    "slug-reserved": "Cette adresse web est réservée. Choisissez-en une autre.",
  },
};
