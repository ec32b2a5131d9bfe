import type { Messages } from "../en/index.ts";

export const languages: Messages["languages"] = {
  label: "Lugha",
  machineMade: "Tafsiri imefanywa na mashine, na huenda ina makosa.",
};
