import { catalogueOf } from "../../ui/catalogue.ts";
import type { Catalogue } from "../en/index.ts";
import { isolating } from "../isolate.ts";
import { account } from "./account.ts";
import { accounts } from "./accounts.ts";
import { assignments } from "./assignments.ts";
import { classes } from "./classes.ts";
import { common } from "./common.ts";
import { errors } from "./errors.ts";
import { languages } from "./languages.ts";
import { library } from "./library.ts";
import { members } from "./members.ts";
import { more } from "./more.ts";
import { nearby } from "./nearby.ts";
import { people } from "./people.ts";
import { phrases } from "./phrases.ts";
import { playing } from "./playing.ts";
import { publishing } from "./publishing.ts";
import { register } from "./register.ts";
import { reports } from "./reports.ts";
import { root } from "./root.ts";
import { roster } from "./roster.ts";
import { school } from "./school.ts";
import { signIn } from "./sign-in.ts";
import { sync } from "./sync.ts";
import { xapi } from "./xapi.ts";

export const catalogue: Catalogue = catalogueOf(
  isolating({
    language: "ar",
    account,
    accounts,
    assignments,
    classes,
    common,
    errors,
    languages,
    library,
    members,
    more,
    nearby,
    people,
    phrases,
    playing,
    publishing,
    register,
    reports,
    root,
    roster,
    school,
    signIn,
    sync,
    xapi,
  }),
);

export const file = import.meta.url;
