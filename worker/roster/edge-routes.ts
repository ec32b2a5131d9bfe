import { type IRequest, Router } from "itty-router";
import type * as z from "zod/mini";
import { exportRoster } from "../../shared/roster/export.ts";
import { ROSTER_LIMITS } from "../../shared/roster/limits.ts";
import { readRoster } from "../../shared/roster/read.ts";
import { type ReadOptions, type Roster, RosterError } from "../../shared/roster/roster.ts";
import { say } from "../../shared/roster/wording.ts";
import { dayOf } from "../../shared/text/days.ts";
import { bearerTokenOf } from "../auth/sessions.ts";
import { parseWith, readBytes } from "../http/body.ts";
import { Problem } from "../http/problem.ts";
import { ask, type SpaceAtEdge } from "../routes/edge.ts";
import { exportModel, importModel } from "./models.ts";

const PRIVATE = { "Cache-Control": "no-store", "X-Content-Type-Options": "nosniff" };

function queryOf<T>(request: Request, model: z.ZodMiniType<T>): T {
  return parseWith(model, Object.fromEntries(new URL(request.url).searchParams));
}

function readOrRefuse(bytes: Uint8Array, options: ReadOptions): Roster {
  try {
    return readRoster(bytes, options);
  } catch (error) {
    if (!(error instanceof RosterError)) {
      throw error;
    }
    const { remark, question, message } = error;
    const field = question?.option ?? "body";
    const fix = question ? ` Set ?${field}= from: ${question.choices.join(", ").slice(0, 500)}.` : "";
    throw new Problem(remark.code === "too-large" ? 413 : 400, remark.code, `${field}: ${message}${fix}`, {
      field,
    });
  }
}

async function importFile(request: Request, { coordinator }: SpaceAtEdge): Promise<Response> {
  const token = bearerTokenOf(request);
  await ask(coordinator, "permitRoster", token);
  const { dryRun, ...options } = queryOf(request, importModel);
  const roster = readOrRefuse(await readBytes(request, ROSTER_LIMITS.fileBytes), options);
  const plan = await ask(coordinator, "importRoster", token ?? "", roster, dryRun === "true");
  const body = {
    people: plan.people,
    problems: plan.problems.map((problem) => ({
      row: problem.row,
      message: say(problem),
      code: problem.code,
      file: problem.file,
    })),
    newClasses: plan.newClasses,
    notes: plan.notes.map((note) => ({ message: say(note), code: note.code })),
  };
  return Response.json(body, { headers: PRIVATE });
}

async function exportFile(request: Request, { coordinator, space }: SpaceAtEdge): Promise<Response> {
  const school = await ask(coordinator, "schoolForExport", bearerTokenOf(request));
  const { format = "csv" } = queryOf(request, exportModel);
  const file = await exportRoster(
    school,
    format === "oneroster" ? "oneroster-1.2" : format,
    space.name,
    dayOf(Date.now()),
  );
  return new Response(file.bytes, {
    headers: {
      ...PRIVATE,
      "Content-Type": file.type,
      "Content-Disposition": `attachment; filename="${file.name}"`,
    },
  });
}

/** Files are read and written at the edge, so that a large one never holds up the coordinator. */
export const rosterEdgeRoutes = Router<IRequest, [SpaceAtEdge]>()
  .post("/api/roster/import", importFile)
  .get("/api/roster/export", exportFile);
