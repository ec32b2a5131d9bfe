import type { Phrase } from "../en/phrases.ts";

export const phrases: Record<Phrase, string> = {
  bytes: "bytes",
  "bytes when unpacked": "bytes al descomprimir",
  "files in a zip": "archivos por zip",
  "XML tags in a sheet": "etiquetas XML por hoja",
  "links to guardians": "vínculos con encargados",
  rows: "filas",
  columns: "columnas",
  cells: "celdas",
  people: "personas",
  classes: "clases",
  enrollments: "inscripciones",
  "its list of tracks": "su lista de pistas",
  "its list of pages": "su lista de páginas",
  "it is an ordinary web page": "es una página web común",
  "it is empty": "está vacía",
  "it is neither a JSON object nor XML": "no es JSON ni XML",
  "it is XML, but not an Atom feed or a sitemap": "es XML, pero no un catálogo Atom ni un sitemap",
  "it is not well-formed JSON": "su JSON está mal formado",
  "it has no navigation, publications or groups": "no tiene secciones, publicaciones ni grupos",
  "its search gives no feed": "su búsqueda no devuelve un catálogo",
  "its search has no web address": "su búsqueda no tiene dirección web",
  "it has no web page to start at, and may need an Android app":
    "no tiene página de inicio y quizá necesite una aplicación de Android",
};
