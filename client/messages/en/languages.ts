export const languages = {
  label: "Language",
  machineMade: "Translations are machine-made, and may have mistakes.",
};
