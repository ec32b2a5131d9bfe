import { basename, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { draftOf } from "../../shared/content/import/import-lesson.ts";
import { type Exchange, patienceFor, uploadLesson } from "../../shared/content/upload.ts";
import { SECOND } from "../../shared/durations.ts";
import { type Command, UsageError, withValuesJoined } from "../command.ts";
import { ApiError, readAnswer, send } from "../http.ts";
import { openSource } from "./content-source.ts";

const USAGE = `Usage: daftari content add FILE --url SPACE_URL --token TOKEN [options]

FILE is a video, audio, PDF, EPUB or H5P file, a TinCan or HTML zip, or a folder.
The last line printed is the version's base URL. After a cut, run it again: it resumes.

  --url SPACE_URL   The space's address
  --token TOKEN     A teacher's or an admin's token (default $DAFTARI_TOKEN)
  --lesson ID       Publish a new version of this lesson, or create it with this id
  --title TITLE     In place of the title in the file
  --language TAG    In place of the language in the file, such as sw
  --folder ID       The library folder to put it in
  --public          Let anybody, and other spaces, use it
  --private         Keep it to the space, as a new lesson is`;

const PAUSES = [SECOND, 2 * SECOND, 4 * SECOND];
const TEXT = { type: "string" } as const;
const FLAG = { type: "boolean" } as const;
const OPTIONS = {
  url: TEXT,
  token: TEXT,
  lesson: TEXT,
  title: TEXT,
  language: TEXT,
  folder: TEXT,
  public: FLAG,
  private: FLAG,
};

/** Every request of an upload is safe to send twice. */
async function exchangeWith(origin: string, token: string, request: Exchange): Promise<unknown> {
  const headers = { ...request.headers, Authorization: `Bearer ${token}` };
  const url = origin + request.path;
  for (let attempt = 0; ; attempt++) {
    try {
      const signal = AbortSignal.timeout(patienceFor(request));
      return await readAnswer(await send(url, { ...request, headers, signal }), url);
    } catch (error) {
      const pause = PAUSES[attempt];
      if (error instanceof ApiError && error.problem.status < 500 && error.problem.status !== 429) {
        throw error;
      }
      if (pause === undefined) {
        throw new Error(`Could not reach ${origin}: ${(error as Error).message}. Run this again to resume.`);
      }
      await sleep(pause);
    }
  }
}

function showProgress(verb: string): (done: number, total: number) => void {
  return (done, total) => {
    if (process.stderr.isTTY) {
      process.stderr.write(done < total ? `\r${verb} ${Math.floor((100 * done) / total)}%` : "\r\x1b[K");
    }
  };
}

export const content: Command = {
  summary: "Publish a lesson to a space",
  usage: USAGE,
  async run(args) {
    const { values, positionals } = parseArgs({
      args: withValuesJoined(args, ["--token"]),
      options: OPTIONS,
      allowPositionals: true,
    });
    const { url = "", token = process.env.DAFTARI_TOKEN, title, language, folder: folderId } = values;
    const [action, file] = positionals;
    if (action !== "add" || !file || positionals.length > 2) {
      throw new UsageError(USAGE);
    }
    if (!/^https?:\/\//.test(url) || !URL.canParse(url)) {
      throw new UsageError("--url must be the space's address, such as https://myschool.daftari.example.");
    }
    if (!token) {
      throw new UsageError("--token is required. POST /api/sign-in gives one.");
    }
    if (values.public && values.private) {
      throw new UsageError("Choose --public or --private, not both.");
    }
    // npm runs scripts in the checkout, and says here where the user really was.
    const path = resolve(process.env.INIT_CWD ?? ".", file);
    const contents = await openSource(path);
    const draft = await draftOf(contents, basename(path), showProgress("Reading"));
    let sentBytes = 0;
    const published = await uploadLesson({
      lessonId: values.lesson ?? crypto.randomUUID(),
      details: { title, language, folderId, isPublic: values.private ? false : values.public },
      draft,
      files: contents.files,
      progress: showProgress("Sending"),
      exchange(request) {
        sentBytes += request.body.size;
        return exchangeWith(new URL(url).origin, token, request);
      },
    });
    console.log(`Published "${title ?? draft.found.title}" (${draft.format}) as lesson ${published.id}`);
    console.log(`Files: ${draft.files.length}. Bytes sent: ${sentBytes}.`);
    console.log(published.url);
  },
};
