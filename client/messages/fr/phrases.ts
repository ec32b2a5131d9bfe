import type { Phrase } from "../en/phrases.ts";

export const phrases: Record<Phrase, string> = {
  bytes: "octets",
  "bytes when unpacked": "octets après décompression",
  "files in a zip": "fichiers par zip",
  "XML tags in a sheet": "balises XML par feuille",
  "links to guardians": "liens avec des parents",
  rows: "lignes",
  columns: "colonnes",
  cells: "cellules",
  people: "personnes",
  classes: "classes",
  enrollments: "inscriptions",
  "its list of tracks": "sa liste de pistes",
  "its list of pages": "sa liste de pages",
  "it is an ordinary web page": "c’est une page web ordinaire",
  "it is empty": "elle est vide",
  "it is neither a JSON object nor XML": "ce n’est ni du JSON ni du XML",
  "it is XML, but not an Atom feed or a sitemap": "c’est du XML, mais ni un flux Atom ni un sitemap",
  "it is not well-formed JSON": "son JSON est mal formé",
  "it has no navigation, publications or groups": "elle n’a ni rubriques, ni publications, ni groupes",
  "its search gives no feed": "sa recherche ne donne pas de catalogue",
  "its search has no web address": "sa recherche n’a pas d’adresse web",
  "it has no web page to start at, and may need an Android app":
    "elle n’a pas de page de départ, et demande peut-être une application Android",
};
