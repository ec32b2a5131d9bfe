/** English that `shared/` and the data layer put into messages. It needs no table of its own. */
export type Phrase =
  | "bytes"
  | "bytes when unpacked"
  | "files in a zip"
  | "XML tags in a sheet"
  | "links to guardians"
  | "rows"
  | "columns"
  | "cells"
  | "people"
  | "classes"
  | "enrollments"
  | "its list of tracks"
  | "its list of pages"
  | "it is an ordinary web page"
  | "it is empty"
  | "it is neither a JSON object nor XML"
  | "it is XML, but not an Atom feed or a sitemap"
  | "it is not well-formed JSON"
  | "it has no navigation, publications or groups"
  | "its search gives no feed"
  | "its search has no web address"
  | "it has no web page to start at, and may need an Android app";

export const phrases: Partial<Record<Phrase, string>> = {};
