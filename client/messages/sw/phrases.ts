import type { Phrase } from "../en/phrases.ts";

export const phrases: Record<Phrase, string> = {
  bytes: "baiti",
  "bytes when unpacked": "baiti baada ya kufunguliwa",
  "files in a zip": "faili katika zip",
  "XML tags in a sheet": "tagi za XML katika laha",
  "links to guardians": "miunganisho ya walezi",
  rows: "mistari",
  columns: "safu",
  cells: "visanduku",
  people: "watu",
  classes: "madarasa",
  enrollments: "usajili darasani",
  "its list of tracks": "orodha yake ya sauti na video",
  "its list of pages": "orodha yake ya kurasa",
  "it is an ordinary web page": "ni ukurasa wa kawaida wa wavuti",
  "it is empty": "haina kitu",
  "it is neither a JSON object nor XML": "si JSON wala XML",
  "it is XML, but not an Atom feed or a sitemap": "ni XML, lakini si katalogi ya Atom wala sitemap",
  "it is not well-formed JSON": "JSON yake ina makosa",
  "it has no navigation, publications or groups": "haina sehemu, machapisho wala makundi",
  "its search gives no feed": "utafutaji wake hautoi katalogi",
  "its search has no web address": "utafutaji wake hauna anwani ya wavuti",
  "it has no web page to start at, and may need an Android app":
    "haina ukurasa wa kuanzia, na huenda inahitaji programu ya Android",
};
