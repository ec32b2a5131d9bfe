/** `node testing/record-backup.ts NAME`, after a build: records a small backup that every later release must restore. */
import { join } from "node:path";
import { ROOT } from "../cli/paths.ts";
import { startDeployment } from "./operating.ts";
import { publishPage } from "./publish-page.ts";

export const RECORDED_BACKUPS = join(ROOT, "cli", "commands", "fixtures");

if (import.meta.main) {
  const name = process.argv[2];
  if (!name) {
    console.error("Usage: node testing/record-backup.ts NAME");
    process.exit(2);
  }
  const deployment = await startDeployment(1);
  try {
    const head = await deployment.create("recorded");
    await head.addUser("grace", "teacher", "Grace");
    await head.addClass("blue", "Grade 4 Blue", ["grace"], ["Amina", "ليلى"]);
    await head.put("attendance", [
      { classId: "blue", personId: "blue-1", date: "2026-01-05", status: "late" },
    ]);
    await publishPage(head, "water", "<p>Maji</p>");
    const { path } = await deployment.json(
      "backup",
      "recorded",
      "--out",
      join(RECORDED_BACKUPS, `${name}.zip`),
    );
    console.log(path);
  } finally {
    await deployment.stop();
  }
}
