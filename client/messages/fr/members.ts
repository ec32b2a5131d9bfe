import type { Messages } from "../en/index.ts";
import { number, plural } from "./plural.ts";

export const members: Messages["members"] = {
  teachers: "Enseignants",
  pupils: (count) => (count > 0 ? `Élèves (${number(count)})` : "Élèves"),
  noTeacher: "Cette classe n’a pas encore d’enseignant.",
  chooseTeacher: "Ajouter un enseignant à cette classe",
  newTeacher: "Nouvel enseignant",
  addPupils: "Ajouter des élèves",
  names: "Noms",
  namesHint: "Écrivez ou collez un nom par ligne.",
  namesExample: "Aminata Diop\nMoussa Ndiaye",
  submit: plural({ one: "Ajouter # élève", other: "Ajouter # élèves" }),
  added: plural({ one: "# élève ajouté.", other: "# élèves ajoutés." }),
  alreadyHere: (names) =>
    `Déjà dans cette classe : ${names}. Effacez ces lignes, sauf s’il s’agit d’autres élèves du même nom.`,
  tooMany: (limit) => `C’est trop en une fois pour une classe. Ajoutez au plus ${number(limit)} noms.`,
  tooLong: (name) =>
    `La ligne qui commence par « ${name} » est trop longue pour un nom. Mettez un seul nom par ligne.`,
  formerPupils: "Anciens élèves",
  formerPupilsHint: "Ils restent dans les appels des jours où ils étaient là.",
  formerTeachers: "Anciens enseignants",
  formerTeachersHint:
    "Ils peuvent encore ouvrir cette classe et envoyer ses appels, tant qu’ils ne sont pas retirés.",
  beginDate: "Premier jour",
  endDate: "Dernier jour",
  from: (day) => `À partir du ${day}`,
  until: (day) => `Jusqu’au ${day}`,
  between: (first, last) => `Du ${first} au ${last}`,
  change: "Modifier",
  changeNamed: (title) => `Modifier ${title}`,
  saveDates: "Enregistrer les dates",
  moveTo: "Transférer en",
  moveDate: "Premier jour dans la nouvelle classe",
  move: "Transférer l’élève",
  moved: (name) => `${name} a changé de classe.`,
  removeNamed: (name) => `Retirer ${name}`,
  removed: (name) => `${name} ne fait plus partie de la classe.`,
};
