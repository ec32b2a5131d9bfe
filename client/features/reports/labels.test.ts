import { expect, it } from "vitest";
import { english } from "../../messages/en/index.ts";
import { catalogue as french } from "../../messages/fr/optional-language-fr.ts";
import { setCatalogue } from "../../ui/text.ts";
import { formatFigure, withLocalHeadings } from "./labels.ts";

it("translates a saved report's headings and figures, and leaves its rows and the English alone", () => {
  const csv = "\ufeffpupil,pupilId,2026-03-02,longestRun\r\npupil,day,late,3\r\n";
  setCatalogue(french);
  expect(withLocalHeadings(csv)).toBe(
    "\ufeffÉlève,Élève (id),2026-03-02,Jours de suite\r\npupil,day,late,3\r\n",
  );
  expect(formatFigure("attendance", 92.9)).toMatch(/^92,9\s%$/);
  setCatalogue(english);
  expect(withLocalHeadings(csv)).toBe(csv);
  expect(formatFigure("attendance", 92.9)).toBe("92.9%");
});
