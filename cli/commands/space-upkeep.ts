/** The actions of `daftari space` that involve no file. */
import { randomBytes } from "node:crypto";
import type { CreatedSpace } from "../../shared/api/replies.ts";
import { PatientCaller } from "../../shared/backup/patient-caller.ts";
import type { SpaceSummary } from "../../shared/backup/protocol.ts";
import { formatSize, parseSize } from "../../shared/storage/sizes.ts";
import type { Usage } from "../../shared/storage/usage.ts";
import { UsageError } from "../command.ts";
import { Failure, hasCode } from "./space-failure.ts";
import { type Action, printable, type Session } from "./space-session.ts";

export function pathOf(slug: string): string {
  return `/api/operator/spaces/${encodeURIComponent(slug)}`;
}

const quotaIn = (bytes: number | null): string => (bytes === null ? "none" : formatSize(bytes));

function table(rows: string[][]): string[] {
  const widths = rows[0]?.map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0))) ?? [];
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join("  ")
      .trimEnd(),
  );
}

/** The slots empty themselves anyway. Waiting lets the next command count on them. */
export async function clearSlots(session: Session, slug: string): Promise<void> {
  const clear = (): Promise<{ isCleared: boolean }> =>
    session.operator.json("POST", `${pathOf(slug)}/clearing`);
  while (!(await clear()).isCleared) {
    session.note("Emptying the slot that it had");
  }
}

export const list: Action = {
  synopsis: "list",
  summary: "List the spaces, and count the spare slots",
  takes: [],
  async run(session) {
    const listed = await session.list();
    const rows = listed.items.map(({ slug, status, slot, quota, created, name }) => [
      slug,
      status,
      String(slot),
      quotaIn(quota),
      created.slice(0, 10),
      printable(name),
    ]);
    const lines = [
      ...table([["SLUG", "STATUS", "SLOT", "QUOTA", "CREATED", "NAME"], ...rows]),
      "",
      ...listed.busySlots.map(({ slot, slug, state }) => `Slot ${slot} is busy: ${state} ${slug}`),
      `Spare slots: ${listed.freeSlots}`,
    ];
    session.print(listed, lines.join("\n"));
  },
};

export const create: Action = {
  synopsis: "create SLUG --name NAME",
  summary: "Create a space and its first admin, whatever the sign-up policy",
  help: `  --name NAME          The school's name
  --admin USERNAME     The first admin's username (default admin)
  --password TEXT      Their password (default $DAFTARI_ADMIN_PASSWORD, or one is made and printed)
  --given-name NAME    Their first name (default Admin)
  --family-name NAME
  --time-zone ZONE     Such as Africa/Nairobi
  --language TAG       Such as sw
  --listed             Let the root domain's search find it`,
  takes: ["SLUG"],
  flags: {
    name: "string",
    admin: "string",
    password: "string",
    "given-name": "string",
    "family-name": "string",
    "time-zone": "string",
    language: "string",
    listed: "boolean",
  },
  async run(session, [slug = ""]) {
    const name = session.text("name");
    if (!name) {
      throw new UsageError("--name is required: the school's name.");
    }
    const chosen = session.text("password") ?? process.env.DAFTARI_ADMIN_PASSWORD;
    const password = chosen ?? randomBytes(8).toString("hex");
    const username = session.text("admin") ?? "admin";
    const givenName = session.text("given-name") ?? "Admin";
    // It is sent once: after a lost answer, a second try could only say that the slug is taken.
    const caller = new PatientCaller({ ...session.operator.line, pauses: [] });
    const created = await caller.json<CreatedSpace>("POST", "/api/operator/spaces", {
      slug,
      name,
      timeZone: session.text("time-zone"),
      language: session.text("language"),
      listed: session.flags.listed,
      admin: { username, password, givenName, familyName: session.text("family-name") },
    });
    const made = chosen === undefined ? { password } : {};
    const signIn = `Its admin signs in as ${username}${made.password ? `, with the password ${password}` : ""}`;
    session.print({ slug, ...created, username, ...made }, `Created ${slug}. ${signIn}\n${created.url}`);
  },
};

function statusAction(verb: string, status: string, summary: string, outcome: string): Action {
  return {
    synopsis: `${verb} SLUG`,
    summary,
    takes: ["SLUG"],
    async run(session, [slug = ""]) {
      const space = await session.operator.json<SpaceSummary>("PUT", `${pathOf(slug)}/status`, { status });
      session.print(space, `${slug} is ${status}. ${outcome}`);
    },
  };
}

export const suspend = statusAction(
  "suspend",
  "suspended",
  "Stop serving a space, and keep its data",
  "Within 30 seconds it is no longer served. Devices keep their work until it is resumed.",
);

export const resume = statusAction(
  "resume",
  "active",
  "Serve a suspended space again",
  "Within 30 seconds it is served, and devices send what has waited.",
);

export const quota: Action = {
  synopsis: "quota SLUG [SIZE]",
  summary: "Show what a space stores, or set its quota",
  help: `SIZE is such as 500MB or 20GB. "default" goes back to the deployment's SPACE_QUOTA.`,
  takes: ["SLUG", "[SIZE]"],
  async run(session, [slug = "", size]) {
    const bytes = size === undefined || size === "default" ? null : parseSize(size);
    if (bytes === undefined) {
      throw new UsageError(`SIZE must be such as 500MB or 20GB, or "default", not "${size}".`);
    }
    if (size !== undefined) {
      await session.operator.json("PUT", `${pathOf(slug)}/quota`, { bytes });
    }
    const usage = await session.operator.json<Usage>("GET", `${pathOf(slug)}/storage`);
    const { records, files } = usage;
    const parts = `records ${formatSize(records)}, files ${formatSize(files)}`;
    session.print(
      usage,
      `${slug} stores ${formatSize(records + files)} (${parts}). Quota: ${quotaIn(usage.quota)}`,
    );
  },
};

export const remove: Action = {
  synopsis: "delete SLUG",
  summary: "Delete a space with all its records and files, and free its slot",
  help: `It cannot be undone, so make a backup first. After an interruption, run it again.

  --yes                Do not ask`,
  takes: ["SLUG"],
  flags: { yes: "boolean" },
  async run(session, [slug = ""]) {
    const { items, busySlots } = await session.list();
    const space = items.find((each) => each.slug === slug);
    if (space) {
      await session.confirm(
        slug,
        `This deletes "${printable(space.name)}" for good, with all its records and lessons.`,
      );
      session.note(`Deleting ${slug}`);
      await session.operator
        .json("DELETE", `${pathOf(slug)}?created=${space.created}`)
        .catch((error: unknown) => {
          // The first try worked, and its answer was lost.
          if (!hasCode(error, "unknown-space")) {
            throw error;
          }
        });
    } else if (!busySlots.some((each) => each.slug === slug && each.state === "clearing")) {
      throw new Failure("unknown", `There is no space "${slug}".`);
    }
    await clearSlots(session, slug);
    session.print({ slug, deleted: true }, `Deleted ${slug}. Its slot is empty and spare.`);
  },
};
