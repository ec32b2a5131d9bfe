import { numbersOf, pluralsOf } from "../../ui/plural.ts";

export const plural = pluralsOf("es");
export const number = numbersOf("es");
