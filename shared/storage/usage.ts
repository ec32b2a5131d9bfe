/** The code of a refusal, or of a problem, when a space has used up its quota. */
export const SPACE_FULL = "space-full";
/** The code of a problem for a device that holds another school's data. */
export const OTHER_SPACE = "other-space";

/** Files stop here, so that a library full of videos never stops the register. */
export const SHARE_FOR_FILES = 0.95;

/** In bytes. */
export interface Usage {
  records: number;
  files: number;
  /** Null if there is no limit. */
  quota: number | null;
}
