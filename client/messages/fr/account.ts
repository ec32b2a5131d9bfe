import type { Messages } from "../en/index.ts";
import { number, plural } from "./plural.ts";

export const account: Messages["account"] = {
  title: "Compte",
  expired:
    "Vous devez vous reconnecter. Votre travail est en sécurité sur cet appareil, et sera envoyé ensuite.",
  changePassword: "Changer le mot de passe",
  currentPassword: "Mot de passe actuel",
  signOut: "Se déconnecter",
  signOutHint: "Il faudra Internet pour vous reconnecter.",
  unsent: plural({
    one: "# modification n’est pas arrivée à l’école. Elle restera sur cet appareil jusqu’à ce que vous vous y reconnectiez.",
    other:
      "# modifications ne sont pas arrivées à l’école. Elles resteront sur cet appareil jusqu’à ce que vous vous y reconnectiez.",
  }),
  switchPerson: "Changer de personne",
  sharing: "Partager cet appareil",
  sharingHint: "Changer de personne ne vous déconnecte pas, et marche sans Internet.",
  needsPin: "Choisissez d’abord un code PIN, pour pouvoir revenir sans Internet.",
  newPin: "Nouveau code PIN",
  pinHint: (length) =>
    `Au moins ${number(length)} chiffres. Il ouvre votre compte sur cet appareil seulement.`,
  setPin: "Enregistrer le code PIN",
  pinSet: "Votre code PIN est enregistré",
  idle: "Verrouiller en cas d’inactivité",
  never: "Jamais",
  afterMinutes: plural({ one: "Après # minute", other: "Après # minutes" }),
  recovery: "Code de secours",
  noRecovery:
    "Si vous oubliez votre mot de passe, seul un autre administrateur ou un code de secours pourra vous rendre l’accès.",
  hasRecovery: "Vous avez un code de secours. Un nouveau code le remplace.",
  makeRecovery: "Créer un code de secours",
  keepRecovery: "Notez-le et gardez-le en lieu sûr. Il n’est affiché qu’une fois.",
  signOutAnyway: "Se déconnecter quand même",
};
