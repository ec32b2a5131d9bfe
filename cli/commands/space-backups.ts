/** The actions of `daftari space` that write or read a backup. */
import { existsSync, statSync } from "node:fs";
import { open, rename, rm } from "node:fs/promises";
import { join } from "node:path";
import type { PatientCaller } from "../../shared/backup/patient-caller.ts";
import type { Manifest, Restored, SpaceSummary } from "../../shared/backup/protocol.ts";
import { writeBackup } from "../../shared/backup/write-backup.ts";
import { formatSize } from "../../shared/storage/sizes.ts";
import { UsageError } from "../command.ts";
import { BackupFile } from "./space-backup-file.ts";
import { Failure } from "./space-failure.ts";
import { sendBackup } from "./space-restore.ts";
import { type Action, printable, type Session, userPath } from "./space-session.ts";
import { clearSlots, pathOf } from "./space-upkeep.ts";

const OUT_HELP = `  --out PATH           The file, or the folder to put it in (default SLUG-TIME.zip, here)
  --yes                Replace the file if it exists`;

const SIGN_INS: Record<Restored["signIns"], string> = {
  current: "Everybody's passwords and sign-ins are as they were just before the restore.",
  "backed-up": "Passwords and sign-ins are as they were at the backup, even those revoked since.",
  passwords:
    "At this address, everybody signs in again with their password. Passkeys, class tablets, invitations and xAPI keys must be made again.",
  none: "An export has no passwords. This link signs an admin in, once, within five minutes, to set them:",
};

function describe({ space, made, tables, files, hasCredentials }: Manifest): string {
  const rows = Object.values(tables).reduce((sum, count) => sum + count, 0);
  const held = files ? `${files.count} files of ${formatSize(files.bytes)}` : "no files";
  const kind = hasCredentials ? "A backup" : "An export";
  return printable(
    `${kind} of "${space.name}" (${space.host}) as it was at ${made}: ${rows} rows, and ${held}.`,
  );
}

/** The file takes its name only when it is whole and on the disk, so an earlier one is never lost to a failure. */
async function save(session: Session, caller: PatientCaller, route: string, slug: string): Promise<void> {
  const out = userPath(session.text("out") ?? ".");
  const time = new Date().toISOString().replace(/[-:]|\.\d+/g, "");
  const isFolder = statSync(out, { throwIfNoEntry: false })?.isDirectory();
  const path = isFolder ? join(out, `${encodeURIComponent(slug)}-${time}.zip`) : out;
  if (existsSync(path) && !session.flags.yes) {
    throw new Failure("conflict", `${path} exists. Pass --yes to replace it.`);
  }
  const partial = `${path}.${process.pid}.partial`;
  const handle = await open(partial, "w", 0o600).catch((error: NodeJS.ErrnoException) => {
    throw new Error(
      `${path} cannot be written: ${error.code === "ENOENT" ? "its folder does not exist" : error.message}.`,
    );
  });
  try {
    const manifest = await writeBackup({
      caller,
      path: route,
      destination: new WritableStream({ write: (chunk) => handle.writeFile(chunk) }),
      progress: (step, done, total) => session.progress(`Fetching ${step}`, done, total),
    });
    await handle.sync();
    await handle.close();
    await rename(partial, path);
    session.print({ path, ...manifest }, `${describe(manifest)}\n${path}`);
  } finally {
    await handle.close();
    await rm(partial, { force: true });
  }
}

async function reading(
  session: Session,
  path: string,
  use: (file: BackupFile) => Promise<void>,
): Promise<void> {
  const file = await BackupFile.open(userPath(path), (done, total) =>
    session.progress("Checking", done, total),
  );
  await use(file).finally(() => file.close());
}

export const backup: Action = {
  synopsis: "backup SLUG [--out PATH]",
  summary: "Write a space's records and files to one file, while it stays in use",
  help: `The file holds pupils' records and password hashes, and is not encrypted.
The last line printed is its path.

${OUT_HELP}`,
  takes: ["SLUG"],
  flags: { out: "string", yes: "boolean" },
  run: (session, [slug = ""]) => save(session, session.operator, `${pathOf(slug)}/backups`, slug),
};

export const exportOwn: Action = {
  synopsis: "export --url SPACE_URL --token TOKEN",
  summary: "As a school's admin, write the same file without its credentials",
  help: `  --url SPACE_URL      The space's own address
  --token TOKEN        An admin's token (default $DAFTARI_TOKEN). POST /api/sign-in gives one
${OUT_HELP}`,
  takes: [],
  flags: { out: "string", yes: "boolean", token: "string" },
  as: "admin",
  run(session) {
    const [url, token = process.env.DAFTARI_TOKEN] = [session.text("url"), session.text("token")];
    if (!url || !token) {
      throw new UsageError("--url and --token are required: the space's address, and an admin's token.");
    }
    const caller = session.callerOf(url, token);
    return save(session, caller, "/api/exports", new URL(url).hostname.split(".")[0] ?? "");
  },
};

export const check: Action = {
  synopsis: "check FILE",
  summary: "Say what a backup holds, and whether it is whole",
  takes: ["FILE"],
  as: "nobody",
  run: (session, [path = ""]) =>
    reading(session, path, async ({ manifest }) =>
      session.print(manifest, `${describe(manifest)} It is whole.`),
    ),
};

function warningFor({ name, slug, founded }: SpaceSummary, manifest: Manifest): string {
  const loss =
    founded === manifest.space.founded
      ? "What changed since then is lost, unless a device still has it and sends it again."
      : "That is a DIFFERENT school, and all of it is deleted for good.";
  return `${describe(manifest)}\nIt replaces "${printable(name)}" at ${slug}. ${loss}`;
}

function report({ url, signIns, signInUrl, erased, notErased }: Restored, manifest: Manifest): string {
  return [
    `Restored. ${describe(manifest)}`,
    SIGN_INS[signIns],
    signInUrl,
    erased > 0 && `People who were erased after the backup, and now again: ${erased}.`,
    notErased > 0 &&
      `People who were erased after the backup, and are back as its last admins: ${notErased}.`,
    signIns !== "current" && "Anybody who was erased after the backup is back.",
    url,
  ]
    .filter(Boolean)
    .join("\n");
}

export const restore: Action = {
  synopsis: "restore FILE [--slug SLUG]",
  summary: "Restore a backup over its space, or as a new one",
  help: `The whole file is checked first. It goes into a spare slot, and a space that has the slug is
served as it is until the last step. The last line printed is the space's address.

  --slug SLUG          Where to restore it (default the backup's own)
  --as-backed-up       Also bring back old passwords and sign-ins, and people erased since
  --yes                Replace a space without asking`,
  takes: ["FILE"],
  flags: { slug: "string", "as-backed-up": "boolean", yes: "boolean" },
  async run(session, [path = ""]) {
    const { operator } = session;
    await reading(session, path, async (file) => {
      const { manifest } = file;
      if (!manifest.files) {
        throw new Failure(
          "badBackup",
          `${path} is an export without its lessons and photos, so it cannot be restored.`,
        );
      }
      const slug = session.text("slug") ?? manifest.space.slug;
      const there = await session.find(slug);
      if (there) {
        await session.confirm(slug, warningFor(there, manifest));
      }
      const target = { slug, replaces: there?.created ?? null, asBackedUp: !!session.flags["as-backed-up"] };
      const restored = await sendBackup(operator, file, target, (step, done, total) =>
        session.progress(`Sending ${step}`, done, total),
      );
      await clearSlots(session, slug).catch(() => session.note("The slot that it had will empty itself."));
      const suspended = there?.status === "suspended" ? "It is still suspended.\n" : "";
      session.print({ slug, ...restored }, suspended + report(restored, manifest));
    });
  },
};
