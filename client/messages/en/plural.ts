import { pluralsOf } from "../../ui/plural.ts";

export const plural = pluralsOf("en");
