import type { Messages } from "../en/index.ts";
import { number, plural } from "./plural.ts";

export const signIn: Messages["signIn"] = {
  title: "Connexion",
  lead: "Connectez-vous une fois avec Internet. Ensuite, Daftari marche sans.",
  submit: "Se connecter",
  forgotten:
    "Mot de passe oublié ? Demandez-en un nouveau à votre enseignant ou à l’administrateur de l’école.",
  passkey: "Utiliser une clé d’accès",
  join: "Rejoindre avec un code",
  recover: "Je suis administrateur et j’ai un code de secours",
  recoveryCode: "Code de secours",
  recoverLead:
    "Le code ne marche qu’une fois, et vous déconnecte partout ailleurs. Créez-en un nouveau ensuite.",
  who: "Qui êtes-vous ?",
  somebodyElse: "Quelqu’un d’autre",
  pin: "Code PIN",
  open: "Ouvrir",
  forgottenLock: "Je l’ai oublié",
  needsServer: "Reconnectez-vous avec Internet. Votre travail est en sécurité sur cet appareil.",
  tapPictures: "Touche tes trois images",
  chosen: (count) => `${number(count)} sur 3`,
  wait: plural({ one: "Trop d’essais. Attendez # seconde.", other: "Trop d’essais. Attendez # secondes." }),
  code: "Code d’invitation",
  next: "Continuer",
  joinAs: (role, title) => (title ? `${role} · ${title}` : role),
  joinNow: "Rejoindre",
  askToJoin: "Demander à rejoindre",
  asked:
    "Votre demande est envoyée. Quand l’école l’aura approuvée, connectez-vous avec votre nom d’utilisateur et votre mot de passe.",
};
