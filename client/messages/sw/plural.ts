import { numbersOf, pluralsOf } from "../../ui/plural.ts";

export const plural = pluralsOf("sw");
export const number = numbersOf("sw");
