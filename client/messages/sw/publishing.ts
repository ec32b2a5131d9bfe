import { CONTENT_LIMITS } from "../../../shared/content/limits.ts";
import type { Messages } from "../en/index.ts";
import { number } from "./plural.ts";

export const publishing: Messages["publishing"] = {
  title: "Weka funzo",
  newVersion: "Toleo jipya",
  newVersionHelp: "Funzo linabaki na kichwa chake na mahali pake. Faili zilizobadilika tu ndizo hutumwa.",
  choose: "Chagua faili",
  chooseAgain: "Chagua faili nyingine",
  formats: (gigabytes) =>
    `Video, sauti, PDF, EPUB, H5P, au zip ya funzo la TinCan au HTML. Hadi GB ${number(gigabytes)}.`,
  name: "Kichwa",
  nameHint: "Acha wazi ili kutumia kichwa cha faili yenyewe.",
  isPublic: "La wazi",
  isPublicHint: "Yeyote anaweza kulitumia, hata nje ya shule yako.",
  wifiOnly: "Tuma kwa Wi-Fi tu",
  publish: "Weka maktabani",
  saving: "Inahifadhi nakala kwenye kifaa hiki…",
  uploads: "Yanayopakiwa",
  reading: (done, total) => `Inakagua: ${done} kati ya ${total}`,
  sending: (done, total) => `Inatuma: ${done} kati ya ${total}. Usifunge Daftari.`,
  waitingFor: {
    turn: "Limehifadhiwa kwenye kifaa hiki. Litaanza punde.",
    link: "Limehifadhiwa kwenye kifaa hiki. Linasubiri intaneti.",
    wifi: "Limehifadhiwa kwenye kifaa hiki. Linasubiri Wi-Fi.",
  },
  published: "Limewekwa",
  failed: "Halijawekwa",
  open: "Fungua funzo",
  useData: (size) => `Tumia bando (${size})`,
  cancel: "Ghairi",
  faults: {
    empty: () => "Faili hii haina kitu. Ihifadhi au ipakue upya.",
    unknown: () =>
      "Aina hii ya faili haijulikani. Chagua video (MP4, WebM), sauti (MP3, M4A, Ogg, WAV, FLAC), faili ya PDF, EPUB au H5P, au zip ya funzo la TinCan au HTML.",
    damaged: (part) => `Faili hii imeharibika: ${part} haisomeki. Ihifadhi au ipakue upya.`,
    "cut-short": () => "Faili hii imeharibika: mwisho wake haupo. Ihifadhi au ipakue upya.",
    "bad-manifest": (part) => `Kifurushi hiki kimeharibika: ${part} si sahihi. Kitoe upya.`,
    "missing-file": (path) => `Kifurushi hiki kimeharibika: ${path} haipo. Kitoe upya.`,
    encrypted: () => "Faili hii imefungwa kwa nenosiri au DRM. Weka nakala isiyofungwa.",
    escapes: (path) => `Njia ${path} inatoka nje ya zip, kwa hiyo si salama kuifungua.`,
    "bad-path": (path) =>
      `Njia ${path} ina alama zisizo maandishi, au herufi zaidi ya ${number(CONTENT_LIMITS.pathLength)}. Ibadilishe jina.`,
    "same-path": (path) => `Zip hii ina faili mbili tofauti zenye jina ${path}. Ondoa moja.`,
    "too-large": () =>
      `Funzo hili ni kubwa mno: likifunguliwa linazidi kikomo cha GB ${number(CONTENT_LIMITS.lessonBytes / 1e9)}.`,
    "too-many": () => `Funzo hili lina faili nyingi mno: kikomo ni ${number(CONTENT_LIMITS.files)}.`,
    compression: (path) => `${path} imebanwa kwa njia isiyo ya kawaida. Tengeneza zip ya kawaida.`,
    "no-libraries": (names) =>
      `Faili hii ya H5P inakosa maktaba inazohitaji: ${names}. Itoe upya pamoja na maktaba zake.`,
    "no-start-page": () => "Haijulikani ukurasa upi unaanza funzo hili. Upe ukurasa huo jina index.html.",
    "outside-launch": (url) =>
      `Kifurushi hiki kinaelekeza tu kwenye ${url}, kwa hiyo hakitafanya kazi bila intaneti.`,
  },
  errors: {
    "lesson-too-large": `Funzo hili linazidi kikomo cha GB ${number(CONTENT_LIMITS.lessonBytes / 1e9)}.`,
    "upload-lost": "Kifaa hiki kimepoteza nakala yake ya faili. Chagua faili tena.",
    "wrong-hash": "Faili iliharibika ikiwa njiani kwenda shuleni. Jaribu tena.",
  },
};
