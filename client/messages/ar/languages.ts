import type { Messages } from "../en/index.ts";

export const languages: Messages["languages"] = {
  label: "اللغة",
  machineMade: "الترجمة آلية، وقد تكون فيها أخطاء.",
};
