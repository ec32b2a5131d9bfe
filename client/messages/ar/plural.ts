import { numbersOf, pluralsOf } from "../../ui/plural.ts";

export const plural = pluralsOf("ar");
export const number = numbersOf("ar");
