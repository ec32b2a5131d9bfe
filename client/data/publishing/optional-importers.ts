/** What an errand's worker does: read a lesson's file, and send it. */
import { ImportError } from "../../../shared/content/import/import-error.ts";
import { draftOf, openLesson } from "../../../shared/content/import/import-lesson.ts";
import { type Exchange, patienceFor, uploadLesson } from "../../../shared/content/upload.ts";
import { SECOND } from "../../../shared/durations.ts";
import { asDataError } from "../data-error.ts";
import { fetchJson } from "../fetch-json.ts";
import { LinkError } from "../sync/link-error.ts";
import type { Ending, Errand, News } from "./errand.ts";
import type { Progress } from "./schema.ts";

/** Each report is written to the replica. */
const REPORT_EVERY = SECOND / 2;

function exchange(request: Exchange, token: string): Promise<unknown> {
  const headers = { ...request.headers, Authorization: `Bearer ${token}` };
  return fetchJson(request.path, { ...request, headers }, patienceFor(request));
}

function endingFor(error: unknown): Ending {
  if (error instanceof ImportError) {
    return { type: "failed", trouble: { code: error.fault, detail: error.subject, isFileAtFault: true } };
  }
  const { code, message } = asDataError(error);
  const mayPass = error instanceof LinkError && (error.fault !== "rejected" || code === "files-missing");
  return { type: mayPass ? "later" : "failed", trouble: { code, detail: message } };
}

export async function perform(errand: Errand, tell: (news: News) => void): Promise<Ending> {
  const { file, fileName, destination } = errand;
  const reporter = (step: Progress["step"]): ((done: number, total: number) => void) => {
    let last = -Infinity;
    return (done, total) => {
      if (performance.now() - last >= REPORT_EVERY || done === total) {
        last = performance.now();
        tell({ type: "progress", progress: { step, done, total } });
      }
    };
  };
  try {
    const contents = await openLesson(file);
    let { draft } = errand;
    if (!draft) {
      draft = await draftOf(contents, fileName, reporter("reading"));
      tell({ type: "draft", draft });
    }
    if (destination) {
      await uploadLesson({
        lessonId: destination.lessonId,
        details: destination.details,
        draft,
        files: contents.files,
        progress: reporter("sending"),
        async exchange(request) {
          const answer = await exchange(request, destination.token);
          tell({ type: "sent", bytes: request.body.size });
          return answer;
        },
      });
    }
    return { type: "done" };
  } catch (error) {
    return endingFor(error);
  }
}
