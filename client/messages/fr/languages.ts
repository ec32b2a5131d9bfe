import type { Messages } from "../en/index.ts";

export const languages: Messages["languages"] = {
  label: "Langue",
  machineMade: "Traduction automatique, erreurs possibles.",
};
