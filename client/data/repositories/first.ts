/** The operations of a teacher's first screens. The rest load once those are drawn. */
import { schoolCommands, schoolQueries } from "../school/repository.ts";
import { classCommands, classQueries } from "./classes.ts";
import { registerCommands, registerQueries } from "./registers.ts";
import { syncCommands, syncQueries } from "./sync.ts";

export const FIRST_QUERIES = { ...classQueries, ...registerQueries, ...syncQueries, ...schoolQueries };
export const FIRST_COMMANDS = { ...classCommands, ...registerCommands, ...syncCommands, ...schoolCommands };
