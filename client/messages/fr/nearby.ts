import type { Messages } from "../en/index.ts";
import { number, plural } from "./plural.ts";

export const nearby: Messages["nearby"] = {
  title: "À proximité",
  hint: "Passer le travail d’un téléphone à l’autre, sans Internet",
  carrying: plural({
    one: "Ce téléphone porte # modification pour d’autres. Elle ira à l’école quand vous aurez Internet.",
    other:
      "Ce téléphone porte # modifications pour d’autres. Elles iront à l’école quand vous aurez Internet.",
  }),
  unconfirmed: "Une partie vient de téléphones à proximité. L’école ne l’a pas encore confirmée.",
  lacked:
    "Vous ne pouvez pas transmettre ces leçons : ce téléphone ne les a pas. Il leur faut Internet une fois.",
  coming: "Pas encore téléchargée",
  lacking: (titles) => `Pas sur le téléphone de l’enseignant : ${titles}`,
  lessonsPassed: plural({ one: "# leçon", other: "# leçons" }),
  outdated:
    "Le laissez-passer de ce téléphone est périmé : il peut seulement rendre du travail. Recommencez après le prochain passage sur Internet.",
  onTheirs: (cause) => `L’autre téléphone dit : ${cause}`,
  wifi: {
    title: "Par Wi-Fi ou partage de connexion",
    hint: "Les deux téléphones rejoignent le même réseau. L’un montre un code, l’autre le scanne.",
    show: "Montrer un code",
    scan: "Scanner un code",
    showFirst: "1. L’autre téléphone scanne ce code",
    scanSecond: "2. Scannez le code qu’il montre",
    scanFirst: "1. Scannez le code de l’autre téléphone",
    showSecond: "2. Faites scanner ce code par l’autre téléphone",
    code: "Le code de ce téléphone",
    camera: "Ce que voit la caméra",
    noCamera:
      "La caméra ne peut pas servir. Autorisez-la dans les réglages du navigateur, ou collez le code.",
    byText: "Copier ou coller le code",
    copy: "Copier",
    copied: "Copié",
    paste: "Le code de l’autre téléphone",
    connect: "Connecter",
    again: "Recommencer",
    scanned: "Scanné. Voici un nouveau code pour le téléphone suivant.",
    connecting: "Connexion…",
    passing: "Transfert du travail…",
    passingLessons: "Transfert des leçons…",
    upToDate: "À jour, et toujours connecté",
    finished: "Terminé, et déconnecté",
    counts: (sent, received) => `Envoyés : ${number(sent)} · Reçus : ${number(received)}`,
    stop: (name) => `Déconnecter ${name}`,
  },
  file: {
    title: "Par fichier",
    hint: "Pas de Wi-Fi ? Utilisez le Bluetooth ou une carte mémoire.",
    send: "Envoyer un fichier",
    open: "Ouvrir un fichier",
    opening: "Vérification du fichier…",
    from: (name) => `Fichier de ${name}`,
    news: plural({ one: "# nouveauté", other: "# nouveautés" }),
    noNews: "Rien de nouveau. Vous pouvez maintenant lui envoyer un fichier.",
    replay: "Rien de nouveau. Vous avez peut-être déjà ouvert ce fichier.",
    reply: (name) => `Envoyer un fichier à ${name}`,
    who: "C’est pour qui ?",
    notListed:
      "Il manque quelqu’un ? Sur son téléphone, envoyez un fichier à « Quelqu’un de nouveau ». Ouvrez-le ensuite ici.",
    hasAnswers: "Les réponses de l’école l’attendent",
    anybody: {
      title: "Quelqu’un de nouveau",
      hint: "Dites bonjour, pour qu’on puisse vous écrire",
    },
    school: {
      title: "L’école",
      hint: "Quelqu’un porte votre travail jusqu’à Internet",
    },
    making: "Création du fichier…",
    withLessons: "Joindre les leçons",
    withLessonsHint: "Seulement celles qui lui manquent.",
    more: "Tout ne tient pas. Envoyez un autre fichier après sa réponse.",
    share: "Partager",
    save: "Enregistrer",
    saved: "Enregistré dans Téléchargements",
    steps: {
      give: "Donnez-lui le fichier par Bluetooth ou carte mémoire.",
      open: "Sur son téléphone : Plus, À proximité, puis Ouvrir un fichier.",
      peer: "On vous renvoie un fichier, et vous l’ouvrez ici.",
      anybody: "On peut alors vous envoyer un fichier. Ouvrez-le ici.",
      school: "Son téléphone livre votre travail dès qu’il a Internet, sans pouvoir le lire.",
    },
  },
  errors: {
    "nearby-altered": "Ceci est abîmé ou a été modifié, et n’a pas été utilisé. Redemandez-le.",
    "nearby-cannot-play":
      "Les leçons sont là, mais ce téléphone a besoin d’Internet une fois pour les ouvrir.",
    "nearby-code-damaged": "Une partie de ce code manque ou est fausse. Recopiez-le en entier.",
    "nearby-cut-short": "Ce fichier n’est arrivé qu’en partie, et n’a pas été utilisé. Redemandez-le.",
    "nearby-dropped": "La connexion a été coupée. Reconnectez-vous, et tout reprend là où c’était.",
    "nearby-file-gone": "Une leçon n’est plus sur le téléphone de l’enseignant.",
    "nearby-first-code": "Les deux téléphones montrent un code. Sur l’autre, touchez « Scanner un code ».",
    "nearby-lesson-incomplete":
      "Il manque encore une partie d’une leçon. Reconnectez-vous, ou renvoyez un fichier et demandez-en un nouveau.",
    "nearby-newer": "Ceci vient d’un Daftari plus récent. Mettez ce téléphone à jour quand il aura Internet.",
    "nearby-no-network": "Ce téléphone n’est sur aucun réseau Wi-Fi. Rejoignez-en un, puis recommencez.",
    "nearby-not-a-bundle": "Ce fichier ne vient pas de l’écran À proximité. Choisissez-en un autre.",
    "nearby-not-a-code": "Ce code ne vient pas de l’écran À proximité.",
    "nearby-not-certified":
      "Ce téléphone a besoin d’Internet une fois avant de passer du travail. Connectez-vous, puis ouvrez À proximité.",
    "nearby-not-for-you": "Ce fichier est pour un autre téléphone ou une autre personne. Demandez le vôtre.",
    "nearby-other-space": "Ceci vient d’une autre école.",
    "nearby-other-version":
      "Les deux téléphones ont des versions différentes d’une leçon, qui n’a donc pas été transmise.",
    "nearby-own": "Ceci vient de ce téléphone. Donnez-le à l’autre.",
    "nearby-own-code": "C’est le code de ce téléphone. Utilisez celui de l’autre.",
    "nearby-revoked": "Ceci vient d’un téléphone que l’école a déconnecté, et n’a pas été utilisé.",
    "nearby-second-code":
      "Ce téléphone répond à un autre. Scannez celui où l’on a touché « Montrer un code ».",
    "nearby-stale-code":
      "C’est la réponse à un ancien code. Sur l’autre téléphone, touchez « Recommencer » et scannez celui-ci.",
    "nearby-stopped": "Arrêté avant la fin. Reconnectez-vous, et tout reprend là où c’était.",
    "nearby-too-large":
      "Ceci est trop gros pour Daftari, et n’a pas été utilisé. Un fichier peut faire 2 Go au plus.",
    "nearby-unknown-peer":
      "Ce téléphone ne connaît pas encore l’autre. Ouvrez d’abord un fichier qui en vient.",
    "nearby-unreachable":
      "Les téléphones ne se trouvent pas. Vérifiez qu’ils sont sur le même Wi-Fi, ou partagez une connexion, puis scannez à nouveau.",
    "nearby-wrong-connection": "Cette connexion n’est pas sûre. Recommencez avec un nouveau code.",
  },
};
