import { CallFailed } from "../../shared/backup/patient-caller.ts";

/** 1 is any other failure, and 2 a wrong command line. */
const EXIT_CODES = {
  refused: 3,
  unknown: 4,
  conflict: 5,
  badBackup: 6,
  unreachable: 7,
  declined: 8,
  interrupted: 130,
};

type Kind = keyof typeof EXIT_CODES;

export const EXIT_CODES_HELP = `Exit codes:
  0    Done
  1    Any other failure
  2    The command line is wrong
  3    The secret or the token was refused
  4    There is no such space
  5    Something is in the way: the slug or the file exists, no slot is free, or another backup began
  6    The backup is missing, cut, altered or from a newer release
  7    The server could not be reached. It is safe to run the command again
  8    It was not confirmed
  130  It was interrupted`;

const KINDS_BY_CODE: Record<string, Kind> = {
  "unknown-space": "unknown",
  "slug-taken": "conflict",
  "slot-in-use": "conflict",
  "no-free-slot": "conflict",
  "snapshot-ended": "conflict",
  "newer-backup": "badBackup",
  incomplete: "badBackup",
  busy: "unreachable",
  moved: "unreachable",
};

export class Failure extends Error {
  readonly kind: Kind;

  constructor(kind: Kind, message: string) {
    super(message);
    this.kind = kind;
  }
}

export function exitCodeOf(error: Failure | CallFailed): number {
  if (error instanceof Failure) {
    return EXIT_CODES[error.kind];
  }
  if (!error.problem) {
    return EXIT_CODES.unreachable;
  }
  const { status, code } = error.problem;
  const kind = status === 401 || status === 403 ? "refused" : KINDS_BY_CODE[code];
  return kind ? EXIT_CODES[kind] : code === "invalid" ? 2 : 1;
}

export function hasCode(error: unknown, code: string): boolean {
  return error instanceof CallFailed && error.problem?.code === code;
}
