import type { Usage } from "../../shared/storage/usage.ts";
import { authenticate } from "../auth/sessions.ts";
import { forgetDeletedLessons } from "../content/unreferenced.ts";
import { Problem } from "../http/problem.ts";
import type { Term } from "../space/term.ts";

export const storageProcedures = {
  forgetDeletedLessons,

  async requireAdmin(term: Term, token: string | undefined): Promise<void> {
    if ((await authenticate(term, token)).access.role !== "admin") {
      throw new Problem(403, "admins-only", "Only an admin may manage the school's storage, or export it");
    }
  },

  async personIdOf(term: Term, token: string | undefined): Promise<string> {
    return (await authenticate(term, token)).access.personId;
  },

  async takeRoom(term: Term, bytes: number, needed?: number): Promise<void> {
    await term.quotas.room?.takeForFile(bytes, needed);
  },

  async measureUsage(term: Term): Promise<Usage | undefined> {
    return term.quotas.room?.usage();
  },
};
