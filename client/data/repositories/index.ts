import { accountsCommands } from "../accounts/repository.ts";
import { assignmentsCommands, assignmentsQueries } from "../assignments/repository.ts";
import { libraryCommands, libraryQueries } from "../library/repository.ts";
import { meetingCommands, meetingQueries } from "../meeting/repository.ts";
import { nearbyCommands, nearbyQueries } from "../nearby/repository.ts";
import { playingCommands, playingQueries } from "../playing/repository.ts";
import { publishingCommands, publishingQueries } from "../publishing/repository.ts";
import { reportsCommands, reportsQueries } from "../reports/repository.ts";
import { rosterCommands } from "../roster/repository.ts";
import { xapiCommands, xapiQueries } from "../xapi/repository.ts";
import type { Command, Query } from "./context.ts";
import { FIRST_COMMANDS, FIRST_QUERIES } from "./first.ts";
import { memberCommands, memberQueries } from "./members.ts";
import { peopleCommands, peopleQueries } from "./people.ts";

/** Everything that a screen can read. */
export const QUERIES = {
  ...FIRST_QUERIES,
  ...memberQueries,
  ...peopleQueries,
  ...xapiQueries,
  ...reportsQueries,
  ...assignmentsQueries,
  ...libraryQueries,
  ...playingQueries,
  ...meetingQueries,
  ...publishingQueries,
  ...nearbyQueries,
} satisfies Record<string, Query>;

/** Everything that a screen can do. */
export const COMMANDS = {
  ...FIRST_COMMANDS,
  ...memberCommands,
  ...peopleCommands,
  ...xapiCommands,
  ...reportsCommands,
  ...assignmentsCommands,
  ...libraryCommands,
  ...playingCommands,
  ...meetingCommands,
  ...publishingCommands,
  ...rosterCommands,
  ...accountsCommands,
  ...nearbyCommands,
} satisfies Record<string, Command>;

export type QueryName = keyof typeof QUERIES;
export type CommandName = keyof typeof COMMANDS;

type Operations = typeof QUERIES & typeof COMMANDS;
export type InputOf<Name extends keyof Operations> = Parameters<Operations[Name]>[1];
export type ResultOf<Name extends keyof Operations> = Awaited<ReturnType<Operations[Name]>>;
