import { account } from "./account.ts";
import { accounts } from "./accounts.ts";
import { assignments } from "./assignments.ts";
import { classes } from "./classes.ts";
import { common } from "./common.ts";
import { errors } from "./errors.ts";
import { library } from "./library.ts";
import { members } from "./members.ts";
import { more } from "./more.ts";
import { nearby } from "./nearby.ts";
import { people } from "./people.ts";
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

export const english = {
  language: "en",
  account,
  classes,
  common,
  errors: {
    ...errors,
    byCode: {
      ...errors.byCode,
      ...school.errors,
      ...accounts.errors,
      ...publishing.errors,
      ...playing.errors,
      ...library.errors,
      ...xapi.errors,
      ...reports.errors,
      ...assignments.errors,
      ...nearby.errors,
    },
  },
  school,
  accounts,
  roster,
  publishing,
  playing,
  library,
  xapi,
  reports,
  assignments,
  members,
  more,
  nearby,
  people,
  register,
  root,
  signIn,
  sync,
};

export type Catalogue = typeof english;
