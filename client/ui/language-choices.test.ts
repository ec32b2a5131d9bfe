import { expect, it } from "vitest";
import { claimedBy, SCHOOL, VISITOR, wantedBy } from "./language-choices.ts";

it("prefers the person's choice, then the school's language, then the browser's, then English", () => {
  const amina = { activeId: "amina", ids: ["amina"] };
  const browser = ["wo-SN", "fr-SN", "swb"];
  expect(wantedBy({ amina: "ar", [SCHOOL]: "es-GT" }, amina, browser)).toEqual(["ar", "es", "fr", "en"]);
  expect(wantedBy({ [SCHOOL]: "am" }, amina, browser)).toEqual(["fr", "en"]);
  expect(wantedBy({ amina: "constructor" }, amina, [])).toEqual(["en"]);
});

it("gives a choice made at sign-in to whoever comes in, and to nobody else on a shared phone", () => {
  const chosen = { [SCHOOL]: "sw", [VISITOR]: "ar", amina: "fr" };
  const ids = ["amina", "baraka"];
  expect(wantedBy(claimedBy(chosen, undefined), { ids }, [])[0]).toBe("ar");

  const choices = claimedBy(chosen, "amina");
  expect(wantedBy(choices, { activeId: "amina", ids }, [])[0]).toBe("ar");
  expect(wantedBy(choices, { activeId: "baraka", ids }, [])[0]).toBe("sw");
  expect(wantedBy(choices, { ids }, [])[0]).toBe("sw");
  expect(wantedBy(choices, { ids: ["amina"] }, [])[0]).toBe("ar");
});
