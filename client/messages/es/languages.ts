import type { Messages } from "../en/index.ts";

export const languages: Messages["languages"] = {
  label: "Idioma",
  machineMade: "La traducción es automática y puede tener errores.",
};
