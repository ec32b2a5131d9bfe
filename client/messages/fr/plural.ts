import { numbersOf, pluralsOf } from "../../ui/plural.ts";

export const plural = pluralsOf("fr");
export const number = numbersOf("fr");
