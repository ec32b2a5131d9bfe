/** The suffix gives the root page a copy of its own. A shared one would be one more file for the app to open. */
declare module "*/load-language.ts?root" {
  export const loadLanguage: typeof import("./load-language.ts").loadLanguage;
}
